"""What watching a route of 500 waypoints costs on the emulated Pico, and how exact it is."""
