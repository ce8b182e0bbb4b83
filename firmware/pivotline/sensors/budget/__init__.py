"""How far out the figures may be, and the pivot where that leaves it worth showing."""
