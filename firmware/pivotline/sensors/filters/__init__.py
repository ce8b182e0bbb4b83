"""What the believed instruments say, fused and brought up to the present."""
