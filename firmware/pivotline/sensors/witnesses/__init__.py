"""The instruments, one to a file and all of one shape: that of `Instrument`."""
