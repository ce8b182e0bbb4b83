"""The only code that touches a pin, a port or the clock, and where its files are on a board."""

BOARD_FILE = "/board.json"
DATA = "/data"
# Left by whoever restarts the unit on purpose, with what to show afterwards. On an RP2040 that
# is the only way to tell machine.reset() from the watchdog.
RESTART_NOTE = "/data/restart"
PARTS = "pivotline.parts"  # the package where the linker puts what is loaded only for a while
CONSTANTS = "linked_constants"  # a list that the linker adds to each lasting part
FUNCTION_NAMES = "/lib/pivotline/functions.txt"  # for each: its module, its short name and its own
