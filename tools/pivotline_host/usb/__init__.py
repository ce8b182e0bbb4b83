"""Serial ports, and the talk with a running unit over one."""
