"""What is remembered of each GNSS receiver between its sentences, and which of two is speaking.

Both classes keep a bit for each type of sentence, so the intake numbers the receivers' types first.

Two under one talker are told apart once two fixes running have each come twice, with one clock and
different figures.
"""

from array import array

from pivotline.clock import TICKS_MASK
from pivotline.compat import const
from pivotline.nmea.readings import TWIN, TYPE_SHIFT, UNKNOWN

# A receiver's doubts of its own fix.
UNSAFE = const(1)
SATELLITE = const(2)
DATUM = const(4)

NO_CLOCK = const(-1)  # the time of a type of sentence that does not mark a new fix

_TYPES = const(8)
_WORD_HOLDS_MS = const(20000)  # unless it is repeated: as long as any reading may last
_CONTRADICTS_MS = const(4500)  # less, against a sentence whose own mode says that it has a fix
_FIX_MS = const(950)  # a clock that stands for longer has stopped
_HALF_SECOND_SLACK_MS = const(100)
_PAIRS_FOR_TWINS = const(2)  # one may be the tail of a fast receiver's second
_MOST_PAIRS = const(6)


class Receiver:
    def __init__(self) -> None:
        self.begin(0)

    def begin(self, source: int) -> None:
        self.source = source
        self.north_umin = self.east_umin = 0  # its datum less WGS 84
        self.doubts = self.doubted_ms = 0
        self.fixed = 0  # the types whose last word was a fix
        self.lost = self.lost_ms = 0  # those that have had none, twice running or from the first

    def deny(self, bit: int, now_ms: int) -> bool:
        """One type says that there is no fix. True if the receiver is lost by that, and was not."""
        if self.fixed & bit:
            self.fixed ^= bit
            return False
        was_lost = self.lost
        self.lost |= bit
        self.lost_ms = now_ms
        return not was_lost

    def overrules(self, mode: int, now_ms: int) -> bool:
        """Whether its being `lost` still holds against a sentence with this mode, or with none."""
        age = (now_ms - self.lost_ms) & TICKS_MASK
        if age > _WORD_HOLDS_MS:
            self.lost = 0
        return age <= (_CONTRADICTS_MS if mode else _WORD_HOLDS_MS)

    def warning(self, now_ms: int) -> str:
        if (now_ms - self.doubted_ms) & TICKS_MASK > _WORD_HOLDS_MS:
            self.doubts &= DATUM  # which is sent seldom, and so stands until it is changed
        if self.doubts & UNSAFE:
            return "GNSS UNSAFE"
        if self.doubts & SATELLITE:
            return "GNSS SATELLITE FAULT"
        return "DATUM NOT WGS 84" if self.doubts else ""


class Twins:
    """Tells apart two receivers under one talker: each fix comes just twice, and differently.

    A multiplexer's repeat is no different. A fast receiver with a whole-second clock sends more
    than two, or its second after half a second.
    """

    def __init__(self) -> None:
        self._digests = array("i", [0] * _TYPES)
        self.follow(0)

    def follow(self, talker: int) -> None:
        self.talker = talker  # with its port
        self.found = False
        self._pairs = 0  # up for each fix that came as a pair, and down for each that did not
        self._time = NO_CLOCK
        self._began_ms = 0
        self._once = self._twice = 0  # the types heard of this fix
        self._paired = self._fast = self._was_fast = False
        self._unsettled = False  # there is evidence to weigh

    def tell(self, source: int, time: int, digest: int, now_ms: int) -> int:
        """The source, with TWIN if it is the second's; 0 for a repeat, or until that is plain."""
        kind = source >> TYPE_SHIFT
        bit = 1 << kind
        once = self._once
        age = (now_ms - self._began_ms) & TICKS_MASK
        if time != NO_CLOCK and (age > _FIX_MS or (time != self._time and time != UNKNOWN)):
            if self._unsettled:
                self._weigh()
            self._time = time
            self._began_ms = now_ms
            once = 0
        if not once & bit:
            self._once = once | bit
            self._digests[kind] = digest
            return source
        if time != NO_CLOCK:
            if self._twice & bit or (not self.found and abs(age - 500) < _HALF_SECOND_SLACK_MS):
                self._fast = True
            elif digest != self._digests[kind]:
                self._paired = True
            self._twice |= bit
            self._unsettled = True
        if self.found:
            return source | TWIN
        return source if time == NO_CLOCK or self._fast or self._was_fast else 0

    def _weigh(self) -> None:
        """Add the fix that has just ended to the evidence."""
        pairs = self._pairs + (1 if self._paired and not self._fast else -1)
        self._pairs = max(0, min(pairs, _MOST_PAIRS))
        self.found = pairs >= _PAIRS_FOR_TWINS
        self._was_fast = self._fast
        self._unsettled = self._fast or pairs > 0
        self._paired = self._fast = False
        self._twice = 0
