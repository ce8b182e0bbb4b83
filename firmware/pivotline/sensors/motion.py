"""What is known of the ship's motion now."""

from pivotline.compat import TYPE_CHECKING

if TYPE_CHECKING:
    from pivotline.earth import Place
    from pivotline.nmea.readings import Vector


class Motion:
    """SI units, x forward, y to starboard, origin amidships. Unknown is None, never 0."""

    status = "lost"  # or "ok", or "degraded": a fallback or a doubtful source
    mode: str | None = None  # "straight", "turn" or "stopped"
    # For the screen: capitals, at most 21 characters, and "" when there is nothing to say.
    reason = "NO SPEED DATA"  # why there is no band
    pivot_reason = "NO SPEED DATA"
    doubt = ""  # what is implausible or disagrees; a mere fallback is no doubt

    over_ground = False  # whether `surge` and `sway` are, or are through the water
    surge: float | None = None
    sway: float | None = None
    sway_err: float | None = None  # at 95%: all that may be wrong with `sway`, but for its noise
    rot: float | None = None
    water_surge: float | None = None
    water_sway: float | None = None
    heading: float | None = None
    current_ahead: float | None = None
    current_starboard: float | None = None

    pivot_m: float | None = None
    pivot_ref: str | None = None  # "water" or "ground"
    pivot_err_m: float | None = None  # the 95% half-width
    largest_error: str | None = None  # the largest term in that, when she last turned
    pivot_settled = False
    pivot_ground_m: float | None = None
    pivot_raw_m: float | None = None  # the published method, which only `Unit.settle` fills in

    # The antenna's last fix that has passed the vote, and when it was taken.
    place: "Place | None" = None
    place_ms = 0
    place_reason = "NO FIX"  # why there is none
    course: "Vector | None" = None  # the receiver's own, unless it is set aside

    speed_source: str | None = None
    rot_source: str | None = None
    water_source: str | None = None
    current_source: str | None = None
