"""From readings to one estimate of the motion, in four stages. See `docs/estimate.md`.

witnesses   each instrument says what it measures, and how far out it may be
vote        one rule decides who is believed, who is doubted and who is set aside
filters     fuse those believed
budget      adds up the errors, and divides out the pivot
"""
