"""What a file is, and the log inside it if it is compressed or archived."""
