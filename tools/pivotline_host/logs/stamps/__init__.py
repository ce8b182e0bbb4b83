"""The logger's time stamp, in whatever stands beside a sentence.

`written` reads one that is written as a time. `bare` tries the spellings in `digits` on any other
number.
"""
