"""Dead reckoning for a heading or a position.

The vote compares rates. One that has leapt or run off, and then goes on at the right rate, is
still wrong. So it is kept out until it comes back, or until reckoning can no longer tell.
"""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.sensors.witnesses.instrument import ASIDE
from pivotline.sensors.witnesses.witness import SETTLED_S

if TYPE_CHECKING:
    from pivotline.sensors.witnesses.witness import Testimony

_LONGEST = const(600)  # votes; after ten minutes no reckoning is worth more than the instrument
_LINGERING = const(0.2)  # once believed, what it was out by fades at this share of the drift
_FADING = const(0.95)  # a slip that no verdict follows was somebody's ordinary error


class Reckoning:
    def __init__(self) -> None:
        self.lingering = 0.0  # how far out it may still be, though it is believed
        self._off = 0j  # from where reckoning has it
        self._slip = 0j  # lately, while it was believed
        self._votes = 0  # since it was last believed

    def follow(
        self, own: "Testimony", other: "Testimony | None", axes: complex, limit: float, drift: float
    ) -> None:
        """Once a vote. It may be out by `limit`, and reckoning by `drift` more at each vote.

        `axes` turns the witnesses' axes into fixed ones.
        """
        owner, rate = own.instrument, own.witness
        self._off += rate.jumped * axes
        rate.jumped = 0j
        self._votes += 1
        if other:
            gap = own.value - other.value
            if abs(gap) > own.slack + other.slack:
                self._slip += gap * axes
        if owner.standing != ASIDE:
            self._slip *= _FADING
        else:
            self._off, self._slip = self._off + self._slip, 0j
            if rate.erratic or rate.age_s < SETTLED_S or (owner.frozen and not other):
                # Nothing has kept count of how far it has gone.
                self._votes = _LONGEST
        off = abs(self._off)
        self.lingering = max(self.lingering - drift * _LINGERING, off, abs(self._slip))
        if off > limit + drift * self._votes and self._votes < _LONGEST:
            owner.accuse(ASIDE, owner.NAME + " SUSPECT")
        elif not owner.standing:
            self._off, self._votes = 0j, 0
