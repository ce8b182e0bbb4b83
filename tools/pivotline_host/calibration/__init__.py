"""Finds lags, alignments and stations from recorded turns. See `docs/installer/calibrate.md`."""
