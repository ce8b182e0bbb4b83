"""Dead reckoning for a heading or a position.

The vote compares rates. One that has leapt or run off, and then goes on at the right rate, is
still wrong. So it is kept out until it comes back, or until reckoning can no longer tell.
"""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.sensors.witnesses.instrument import ASIDE

if TYPE_CHECKING:
    from pivotline.sensors.witnesses.instrument import Instrument
    from pivotline.sensors.witnesses.witness import Witness

_LONGEST = const(600)  # votes; after ten minutes no reckoning is worth more than the instrument


class Reckoning:
    def __init__(self) -> None:
        self._off = 0j  # from where reckoning has it
        self._votes = 0  # since it was last trusted

    def follow(
        self, owner: "Instrument", rate: "Witness", axes: complex, limit: float, drift: float
    ) -> None:
        """Once a vote. It may be out by `limit`, and reckoning by `drift` more at each vote.

        `axes` turns the witness's axes into fixed ones.
        """
        self._off += (rate.jumped + rate.spread if owner.standing == ASIDE else rate.jumped) * axes
        rate.jumped = 0j
        # One that has frozen comes back to life with a leap, which is no fault.
        self._votes = _LONGEST if owner.frozen and owner.standing else self._votes + 1
        if abs(self._off) > limit + drift * self._votes and self._votes < _LONGEST:
            owner.accuse(ASIDE, owner.NAME + " SUSPECT")
        elif not owner.standing:
            self._off, self._votes = 0j, 0
