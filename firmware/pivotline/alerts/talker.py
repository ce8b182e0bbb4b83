"""What the unit says to the rest of the bridge, and how it answers ACN.

See `docs/reference/sentences.md`.
"""

from pivotline.alerts.alert import Alert
from pivotline.alerts.watch import Watch
from pivotline.clock import age_ms
from pivotline.compat import const
from pivotline.nmea.output import sentence
from pivotline.results import Results

_ROLL_CALL_MS = const(30000)
_OUTBOX = const(20)
_ALC_ENTRIES = const(3)  # keeps a sentence within 82 characters
_LARGEST_M = const(9999)

# How much a $PPVLI has to tell.
_NOTHING = const(0)
_NO_BAND = const(1)
_BAND = const(2)


class Talker:
    """Puts sentences in `outbox`. On the bench it sends only that its data is not valid."""

    def __init__(self, watch: Watch, outbox: list[bytes]) -> None:
        self._watch = watch
        self._outbox = outbox
        self._roll_call_ms: int | None = None
        self._roll_calls = 0
        self._messages = 0
        self._told = _NOTHING

    def report(self, results: Results, now_ms: int) -> None:
        """The figures, and every 30 s the heartbeat and the list of alerts."""
        self._tell_figures(results)
        if self._roll_call_ms is not None and age_ms(now_ms, self._roll_call_ms) < _ROLL_CALL_MS:
            return
        self._roll_call_ms = now_ms
        sound = results.ship and not results.fault and not results.bench
        self._send("IIHBT,30,%s,%d" % ("A" if sound else "V", self._roll_calls % 10))
        alerts = [] if results.bench else results.alerts
        total = max(1, (len(alerts) + _ALC_ENTRIES - 1) // _ALC_ENTRIES)
        for number in range(total):
            part = alerts[number * _ALC_ENTRIES : (number + 1) * _ALC_ENTRIES]
            head = "IIALC,%02d,%02d,%02d,%d" % (total, number + 1, self._roll_calls, len(part))
            self._send(head + "".join([",PVL,%d,1,%d" % (a.number, a.revision) for a in part]))
        self._roll_calls = (self._roll_calls + 1) % 100

    def converse(self, results: Results, now_ms: int) -> None:
        """Obey or refuse the ACN commands that have come, and send ALF for each change."""
        # Lost figures are withdrawn at once, so that no listener holds what the face has dropped.
        if _known(results) < self._told:
            self._tell_figures(results)
        commands = results.readings.commands
        if commands.alert_count:
            queue = commands.alerts
            for at in range(0, 3 * commands.alert_count, 3):
                self._obey(queue[at], queue[at + 1], chr(queue[at + 2]), results, now_ms)
            commands.alert_count = 0
            self._watch.rank(results)
        for alert in self._watch.alerts:
            if alert.untold:
                self._tell(alert, results)

    def _obey(
        self, number: int, instance: int, command: str, results: Results, now_ms: int
    ) -> None:
        # Number 0 means every alert. They may be silenced together, but never acknowledged so.
        refused = not number and (instance > 1 or command not in "QS")
        for alert in self._watch.alerts:
            if number == alert.number or not (number or refused or alert.state == "N"):
                if instance > 1:
                    refused = True
                elif command == "Q":
                    self._tell(alert, results)
                elif command == "S":
                    refused = not alert.silence(now_ms) and number > 0
                else:
                    refused = not (command == "A" and alert.category == "B" and alert.acknowledge())
        if refused and not results.bench:
            self._send("IIARC,%s,PVL,%d,%d,%s" % (_time(results.utc_s), number, instance, command))

    def _tell_figures(self, results: Results) -> None:
        self._told = _known(results)
        self._send(_figures(results) if self._told else "PPVLI,%s,V,,,,,,," % _time(results.utc_s))

    def _tell(self, alert: Alert, results: Results) -> None:
        if alert.untold:
            alert.untold, alert.utc_s = False, results.utc_s
        if results.bench:
            return
        self._send(
            "IIALF,1,1,%d,%s,%s,%s,%s,PVL,%d,1,%d,%d,%s"
            % (
                self._messages,
                _time(alert.utc_s),
                alert.category,
                alert.priority,
                alert.state,
                alert.number,
                alert.revision or 1,  # even if it has never changed
                alert.escalation,
                alert.text,
            )
        )
        self._messages = (self._messages + 1) % 10

    def _send(self, body: str) -> None:
        if len(self._outbox) >= _OUTBOX:  # nobody is sending them: the oldest is worth least
            self._outbox.pop(0)
        self._outbox.append(sentence(body))


def _time(utc_s: int | None) -> str:
    if utc_s is None:
        return ""
    return "%02d%02d%02d.00" % (utc_s // 3600 % 24, utc_s // 60 % 60, utc_s % 60)


def _known(results: Results) -> int:
    if results.bench or results.motion.status == "lost":
        return _NOTHING
    return _NO_BAND if results.band_m is None else _BAND


def _figures(results: Results) -> str:
    motion = results.motion
    pivot = _metres(motion.pivot_m)
    return "PPVLI,%s,%s,%s,%s,%s,%s,%s,%s,%s" % (
        _time(results.utc_s),
        "A" if motion.status == "ok" else "D",
        {"straight": "S", "turn": "T", "stopped": "Z"}.get(motion.mode or "", ""),
        pivot,
        pivot and ("W" if motion.pivot_ref == "water" else "G"),
        pivot and _metres(motion.pivot_err_m),
        _metres(results.swept_m),
        _metres(results.needed_m),
        _metres(results.margin_m),
    )


def _metres(value: float | None) -> str:
    return "" if value is None or abs(value) > _LARGEST_M else "%.1f" % value
