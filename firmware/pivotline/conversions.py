"""Multiply by one of these to get SI; divide to get the mariner's unit back."""

from math import pi

KNOT = 1852 / 3600
DEGREE = pi / 180
DEG_MIN = DEGREE / 60
TONNE_FORCE = 9806.65
