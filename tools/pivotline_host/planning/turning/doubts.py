"""What her turning data cannot vouch for, in the words that `fit-turn`, `turn` and `plan` print."""

from math import degrees

from pivotline.conversions import DEGREE, KNOT
from pivotline.settings.ship import Ship
from pivotline_host.planning.turning.model import Evidence

SAME_RUDDER = 0.1  # a helmsman holds an angle only to within this share
BEYOND_THE_SWING = 1.5  # times the largest turn recorded, which is as far as the errors are worked
_TIGHTEST_RADIUS = 0.25  # lengths: half that of the handiest ship that steers by a rudder

FROM_CONSTANTS = (
    "Counter-rudder is timed by the three constants alone, and a full hull can need twice as long; "
    "'pivotline fit-turn' measures it from a zigzag."
)
MODEL_SET_ASIDE = (
    "turn_hull and turn_helm disagree with her trial circles and are not used, so counter-rudder "
    "may be far out; run 'pivotline fit-turn' again on all her trials of this loading."
)
NEVER_CHECKED = (
    "No trial checked her swing, so counter-rudder is a guess from her circles; "
    "give 'pivotline fit-turn' a zigzag as well."
)


def of_constants(ship: Ship) -> str:
    rate = (ship.steady_turn_deg_s or 0) * DEGREE
    if ship.trial_speed_kn and ship.trial_speed_kn * KNOT < rate * _TIGHTEST_RADIUS * ship.length_m:
        return (
            f"steady_turn_deg_s = {ship.steady_turn_deg_s:g} would turn her within half her "
            "length, so these turns may be far out; run 'pivotline fit-turn' again."
        )
    return FROM_CONSTANTS


def of_model(evidence: Evidence, rudder_deg: float, angle: float) -> str:
    """Empty if the trials covered this turn."""
    least, most = evidence.least_checked_deg, evidence.most_checked_deg
    if not most:
        return NEVER_CHECKED
    if not least * (1 - SAME_RUDDER) <= rudder_deg <= most * (1 + SAME_RUDDER):
        return (
            f"Her swing was checked only with {span(least, most)} degrees of rudder, "
            f"so counter-rudder with {rudder_deg:g} is a guess."
        )
    if degrees(angle) > BEYOND_THE_SWING * evidence.swing_deg:
        return (
            f"Her trials turned her only {evidence.swing_deg:.0f} degrees, so a much larger turn "
            "is a guess; give 'pivotline fit-turn' a circle as well."
        )
    return ""


def span(least: float, most: float) -> str:
    return f"{least:g}" if least == most else f"{least:g} to {most:g}"
