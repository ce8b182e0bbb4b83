"""Where she is about to be, and the water that she needs for it."""
