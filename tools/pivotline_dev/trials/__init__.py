"""Trials whose figures stand in the manual, and the long route that they share."""
