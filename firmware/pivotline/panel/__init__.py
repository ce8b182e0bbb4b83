"""Results to LED colours and pixels; buttons to commands. See `docs/officer.md`."""
