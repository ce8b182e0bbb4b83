"""One alert: its delays, and its way from raised through acknowledged back to normal."""

from pivotline.clock import age_ms
from pivotline.compat import const

_SILENCE_MS = const(30000)
_ESCALATE_MS = const(60000)  # as often as the buzzer repeats a warning


class Alert:
    """`priority` is A alarm, W warning or C caution. `state` is as ALF sends it: N normal,
    V unacknowledged, S silenced, A acknowledged, or U rectified but unacknowledged.
    """

    patient = False  # it waits until instruments switched on with the unit have had time to speak
    category = "B"  # or "A": it takes the unit's own face to judge it, and to acknowledge it
    advice = ""  # for the alerts page
    side = ""  # "PORT" or "STBD", for the face: where the danger lies, or where to put the helm
    headline = ""  # in large type, if `text` is too long: one or two lines of ten characters

    def __init__(
        self,
        name: str,
        number: int,
        priority: str,
        text: str,
        raise_ms: int,
        clear_ms: int,
        urgency: int,
    ) -> None:
        self.name = name
        self.number = number
        self.priority = priority
        self.text = text
        self.urgency = urgency  # from 0 to 99: the higher is listed first
        self.condition = False  # whether its cause is there now
        self.state = "N"
        self.active = False
        self.revision = 0
        self.escalation = 0  # how often an unanswered warning has been repeated: 1 to 9, and round
        self.utc_s: int | None = None  # of its last change
        self.watching = False  # active, or about to be: `watch` has work even with no condition
        self.untold = False  # changed since its last ALF
        self.unheard = False  # the buzzer has yet to sound for it
        self._raise_ms = raise_ms
        self._clear_ms = clear_ms
        self._differs_since_ms: int | None = None
        self._called_ms = 0  # when it last began to sound, or was silenced

    def watch(self, condition: bool, now_ms: int) -> None:
        """Follow `condition` once it has held for the delay."""
        self.watching = condition or self.active
        waited_ms = age_ms(now_ms, self._called_ms)
        if self.state == "S" and waited_ms >= _SILENCE_MS:
            self.sound(now_ms)
        elif self.state == "V" and self.priority == "W" and waited_ms >= _ESCALATE_MS:
            self.escalation = self.escalation % 9 + 1
            self._called_ms = now_ms
            self._become("V")
        if condition == self.active:
            self._differs_since_ms = None
            return
        if self._differs_since_ms is None:
            self._differs_since_ms = now_ms
        delay_ms = self._raise_ms if condition else self._clear_ms
        if age_ms(now_ms, self._differs_since_ms) < delay_ms:
            return
        self._differs_since_ms = None
        self.active = condition
        if not condition:
            self._become("N" if self.state == "A" else "U")
        elif self.priority == "C":
            self._become("A")  # a caution asks for no answer
        else:
            self.escalation = 0
            self.sound(now_ms)

    def sound(self, now_ms: int) -> None:
        """Have an active alert ask for an answer, whether or not it has had one."""
        self.unheard = True
        self._called_ms = now_ms
        self._become("V")

    def acknowledge(self) -> bool:
        """False if there was nothing to acknowledge."""
        if self.state not in "VSU":
            return False
        self._become("A" if self.active else "N")
        return True

    def silence(self, now_ms: int) -> bool:
        """False if it was not sounding. Asking again does not lengthen a silence."""
        if self.state != "V":
            return self.state == "S"
        self._called_ms = now_ms
        self._become("S")
        return True

    def _become(self, state: str) -> None:
        self.state = state
        self.revision = self.revision % 99 + 1
        self.untold = True
