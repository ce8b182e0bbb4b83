"""Proves a unit against this computer's run of its firmware. See `docs/installer/faults.md`."""
