"""A plan as a table, a chart, files for other programs, and the route that the unit stores."""
