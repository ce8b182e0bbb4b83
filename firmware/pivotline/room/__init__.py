"""Where she is about to be, and the water that she needs. See `docs/reference/room.md`.

A velocity or a place is a complex number in her own axes: ahead, plus j times to starboard.
Her *spin* is the rate of turn times half her length: the speed that it gives her ends.
Times go by the lengths that she runs, since ships of any size answer alike in each.

The tuned numbers were fitted together, on turns and zigzags of ships of 50 to 320 m.
`python -m pivotline_dev.accuracy.room` scores them.
"""
