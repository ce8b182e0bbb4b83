"""The hull in her lane, seen from above with the track running up the screen.

Widths are to scale. Lengths are foreshortened to the rows that there are.
"""

from math import cos, sin

from pivotline.compat import TYPE_CHECKING, const
from pivotline.panel.screen import INVERT, WIDTH

if TYPE_CHECKING:
    from pivotline.options.route.monitor import Track
    from pivotline.panel.screen import Screen
    from pivotline.schedule import Slices

_BANK = const(8)  # pixels outside each edge of the lane, hatched on the side of a danger
_BOW_ROWS = const(3)
_ROWS_A_SLICE = const(8)


def draw_lane(
    screen: "Screen", track: "Track", off_m: float, danger_side: str, top: int, height: int
) -> "Slices":
    ship, angle = track.ship, track.angle or 0.0
    port_m, starboard_m = track.port_m, track.starboard_m
    across, along = sin(angle), cos(angle)
    bow_m, stern_m = off_m + ship.bow_m * across, off_m + ship.stern_m * across
    half_m = ship.beam_m / 2 * abs(along)
    # The picture takes in the lane (or a length each side), and her too if she has left it.
    left_m = min(-(port_m or ship.length_m), min(bow_m, stern_m) - half_m)
    right_m = max(starboard_m or ship.length_m, max(bow_m, stern_m) + half_m)
    per_m = (WIDTH - 2 * _BANK) / (right_m - left_m)
    track_x = _BANK - round(left_m * per_m)
    bow_x, stern_x = track_x + round(bow_m * per_m), track_x + round(stern_m * per_m)
    half = max(2, round(half_m * per_m))
    # From the bow aft, each row reaching to where the next begins.
    rows, x = height - 2, bow_x
    bow_rows = min(_BOW_ROWS, rows // 3) + 1
    for row in range(rows):
        if not row % _ROWS_A_SLICE:
            yield
        next_x = bow_x + (stern_x - bow_x) * (row + 1) // rows
        reach = half * min(row + 1, bow_rows) // bow_rows
        y = top + 1 + row if along >= 0 else top + rows - row
        screen.fill(min(x, next_x) - reach, y, abs(next_x - x) + 2 * reach + 1, 1)
        x = next_x
    yield
    # Inverted, so that a line shows through a hull that lies across it.
    for y in range(top, top + height, 4):
        screen.fill(track_x, y, 1, 1, INVERT)
    if port_m is not None and starboard_m is not None:
        for side, edge_m, outward in (("PORT", -port_m, -1), ("STBD", starboard_m, 1)):
            x = track_x + round(edge_m * per_m) + outward
            screen.fill(x - 1, top, 2, height, INVERT)
            for gap in (3, 5, 7) if side == danger_side else ():
                screen.fill(x + gap * outward, top, 1, height, INVERT)
