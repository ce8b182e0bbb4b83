"""The pivot that the known forces predict, which the strip marks beside the measured one."""
