"""A route file, in any format, to its waypoints and the orders for each leg."""
