"""Routes in rows and columns: a spreadsheet's CSV, and the route sheets of JRC and Furuno."""
