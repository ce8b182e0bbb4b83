"""What the rudder says of the turn to come, before the gyro can show it."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEGREE
from pivotline.forcemark.mark import headway

if TYPE_CHECKING:
    from pivotline.nmea.readings import Scalar
    from pivotline.results import Results

# The spin to come, over her headway, for a radian of new rudder. Fitted with the numbers of `room`.
# Learning each ship's own gained nothing, since her trend takes over within half a length.
_ANSWER = const(0.28)
_HARD_OVER = const(45000)  # thousandths of a degree. A rudder gives no more beyond it


class Helm:
    """Only a change counts, so weather helm or a wrong zero foretells nothing."""

    def __init__(self, rudder: "Scalar", results: "Results") -> None:
        self._rudder = rudder
        self._results = results
        self._mean: float | None = None

    def more_spin(self, seconds: float, mean_s: float) -> float:
        surge = headway(self._results.motion)
        if not self._rudder.live or surge is None:
            self._mean = None
            return 0.0
        angle = max(-_HARD_OVER, min(self._rudder.value, _HARD_OVER)) * (DEGREE / 1000)
        mean = angle if self._mean is None else self._mean
        self._mean = mean = mean + (angle - mean) * seconds / (mean_s + seconds)
        # Going astern the rudder does little, and that little depends on the propeller.
        return _ANSWER * max(surge, 0.0) * (angle - mean)
