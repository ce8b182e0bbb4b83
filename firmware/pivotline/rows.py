"""One second's results as a line of JSON, the same on every runtime. See `docs/replay.md`."""

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.manoeuvre.pivot import arm_from_pivot
from pivotline.results import Results

FIELDS = (
    "t",
    "status",
    "mode",
    "surge_kn",
    "bow_kn",
    "stern_kn",
    "rot_deg_min",
    "pivot_m",
    "pivot_ref",
    "pivot_err_m",
    "pivot_ground_m",
    "pivot_raw_m",
    "force_arm_raw",
    "force_arm",
    "force_pivot_m",
    "swept_m",
    "swing_m",
    "band_m",
    "band_published_m",
    "margin_m",
    "fix_needed_m",
    "alerts",
    "current_kn",
    "current_set_deg",
    "leeway_deg",
    "resistance_centre_m",
    "lat",
    "lon",
    "cross_track_m",
    "wheel_over_s",
    "heading_deg",
    "lane_m",
    "needed_m",
    "pivot_settled",
    "speed_source",
    "rot_source",
    "reason",
    "pivot_reason",
    "doubt",
)


def encode(t: int, results: Results) -> str:
    motion, forces, drift = results.motion, results.forces, results.drift
    fix, track, ship = results.fix, results.track, results.ship
    raw_m = motion.pivot_raw_m
    has_pivot = motion.pivot_m is not None
    values = (
        str(t),
        _text(motion.status),
        _text(motion.mode),
        _number(motion.surge, 3, KNOT),
        _number(results.bow, 3, KNOT),
        _number(results.stern, 3, KNOT),
        _number(motion.rot, 2, DEG_MIN),
        _number(motion.pivot_m, 2),
        _text(motion.pivot_ref),
        _number(motion.pivot_err_m, 2),
        _number(motion.pivot_ground_m, 2),
        _number(raw_m, 3),
        _number(arm_from_pivot(raw_m / ship.length_m) if ship and raw_m is not None else None, 4),
        _number(results.force_arm(), 4),
        _number(forces.pivot_m if forces else None, 2),
        _number(results.swept_m, 2),
        _number(results.swing_m, 2),
        _number(results.band_m, 2),
        _number(results.band_published_m, 2),
        _number(results.margin_m, 2),
        _number(results.fix_needed_m(), 2),
        "[%s]" % ",".join([_text(alert.name) for alert in results.alerts if alert.active]),
        _number(drift.current_kn if drift else None, 3),
        _number(drift.current_set_deg if drift else None, 1),
        _number(drift.leeway_deg if drift else None, 2),
        _number(forces.resistance_centre_m if forces else None, 2),
        _degrees(fix.lat_deg, fix.lat_umin) if fix and fix.live else "null",
        _degrees(fix.lon_deg, fix.lon_umin) if fix and fix.live else "null",
        _number(track.cross_track_m if track else None, 2),
        _number(track.wheel_over_s if track else None, 1),
        _number(motion.heading, 2, 60 * DEG_MIN),
        _number(results.lane_m, 1),
        _number(results.needed_m, 2),
        ("true" if motion.pivot_settled else "false") if has_pivot else "null",
        _text(motion.speed_source),
        _text(motion.rot_source),
        _text(motion.reason),
        _text(motion.pivot_reason),
        _text(motion.doubt),
    )
    return "{%s}" % ",".join(['"%s":%s' % pair for pair in zip(FIELDS, values)])


def _text(text: str | None) -> str:
    """Only the firmware's own words come here, so there is nothing to escape."""
    return '"%s"' % text if text else "null"


def _number(value: float | None, decimals: int, unit: float = 1.0) -> str:
    if value is None or not -1e12 < value < 1e12:  # infinities and NaN are not JSON
        return "null"
    # Rounded here, since the runtimes' own formatters differ on halves and on minus zero.
    return _fixed(int(abs(value) / unit * 10**decimals + 0.5001), value < 0, decimals)


def _degrees(whole: int, umin: int) -> str:
    """In integers: a 32-bit float holds a longitude only to a metre or two."""
    total = whole * 60000000 + umin
    return _fixed((abs(total) + 3) // 6, total < 0, 7)


def _fixed(scaled: int, negative: bool, decimals: int) -> str:
    digits = str(scaled)
    digits = "0" * (decimals + 1 - len(digits)) + digits
    return "%s%s.%s" % ("-" if negative and scaled else "", digits[:-decimals], digits[-decimals:])
