"""Waypoints and turning data to a plan: each turn, the track, and the water that it needs."""
