"""Where midships is, from the receiver's fix."""
