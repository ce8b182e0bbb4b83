"""Proves a unit against this computer's run of its firmware. See `docs/installer/faults.md`.

The manoeuvre goes through each fitted option and every page but diagnostics. Each row must be the
computer's to within one in a last digit, and each LED and pixel exactly.
"""
