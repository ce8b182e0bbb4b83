"""The firmware on this computer, in real time. See `docs/live.md`.

A `session` plays a source (`sources`, `simulator`) through the unit, and is the only thread that
touches it. Whatever can block has a thread of its own and a bounded queue: a wire, standard output,
a terminal, a browser. So none of them can hold up the rest, or pile up old figures.
"""
