"""Finds a log's lag, sign and stations from a recorded turn. See `docs/installer/calibrate.md`."""
