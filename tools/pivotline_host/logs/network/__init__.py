"""A capture of a ship's network: its packets (`captures`), and their sentences (`traffic`)."""
