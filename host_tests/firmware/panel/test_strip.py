"""The strip, read as an eye would: by hue, side and station."""

import dataclasses
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from host_tests.face import BOARD, FERRY, drawn, staged
from pivotline.panel.panel import Panel
from pivotline.panel.strip import MAX_CURRENT_MA

HUES = {
    (1, 1, 1): "white",
    (1, 1, 0): "yellow",
    (0, 1, 0): "red",
    (1, 0, 0): "green",
    (0, 0, 1): "blue",
    (1, 0, 1): "cyan",
    (0, 1, 1): "magenta",
}
PITCH_M = 7.4
LIGHTINGS = [(preset, percent) for preset in ("day", "dusk", "night") for percent in (1, 10, 100)]


def lit(panel, board=BOARD):
    """(hue, side, metres forward on a 200 m hull, level) for each LED that is on."""
    found = []
    for led, side in enumerate(board.led_sides):
        green, red, blue = dies = panel.leds[3 * led : 3 * led + 3]
        if level := max(dies):
            amber = not blue and 0 < green <= red / 2
            hue = "amber" if amber else HUES[tuple(die / level for die in dies)]
            found.append((hue, side, board.led_stations[led] / 5, level))
    return found


def of(panel, hue, side=1):
    return {x_m: level for h, s, x_m, level in lit(panel) if (h, s) == (hue, side)}


@given(st.floats(-95, 95))
def test_the_bar_is_blended_to_the_pivot_on_both_sides(pivot_m):
    panel = drawn(staged(pivot_m=pivot_m, pivot_err_m=None))
    bar = of(panel, "white")
    assert bar == of(panel, "white", -1)
    assert len(bar) <= 2
    centre_m = sum(x_m * level for x_m, level in bar.items()) / sum(bar.values())
    assert centre_m == pytest.approx(pivot_m, abs=0.7)


def test_the_outline_stands_for_the_hull_overall():
    unit = staged(ship=FERRY | {"bow_overhang_m": 50}, pivot_m=25.0, pivot_err_m=None)
    assert all(abs(x_m) < PITCH_M for x_m in of(drawn(unit), "white"))


def test_a_dim_halo_spans_the_error():
    white = of(drawn(staged(pivot_m=0.0, pivot_err_m=40.0)), "white")
    assert (min(white), max(white)) == pytest.approx((-40, 40), abs=PITCH_M / 2)
    assert all(
        level < max(white.values()) / 5 for x_m, level in white.items() if abs(x_m) > PITCH_M
    )


@pytest.mark.parametrize("hand", [1, -1])
def test_each_side_glows_where_she_moves_towards_it(hand):
    panel = drawn(staged(sway=-0.2 * hand, rot=0.005 * hand, pivot_m=None))
    ahead, abaft = ("green", 1), ("blue", -1)
    ahead, abaft = (of(panel, *glow) for glow in (ahead, abaft)[::hand])
    assert min(ahead) > 40 > max(abaft)
    for x_m, level in (ahead | abaft).items():
        assert level == pytest.approx(50 * abs(0.005 * x_m - 0.2), abs=2)
    assert not of(panel, "green", -1)
    assert not of(panel, "blue", 1)


@pytest.mark.parametrize("end", [1, -1])
def test_a_pivot_off_the_hull_is_three_stripes_and_one_at_the_end_is_a_bar(end):
    stripes = sorted(end * x_m for x_m in of(drawn(staged(pivot_m=130.0 * end)), "white"))
    [bar] = of(drawn(staged(pivot_m=99.9 * end, pivot_err_m=None)), "white")
    assert len(stripes) == 3
    assert 50 < stripes[0] < stripes[-1] < end * bar


def test_the_predicted_pivot_is_a_pair_of_brackets():
    unit = staged()
    unit.results.force_mark.pivot_m = -30.0
    aft, fore = sorted(of(drawn(unit), "magenta"))
    assert (aft + fore) / 2 == pytest.approx(-30, abs=PITCH_M / 2)
    assert fore - aft == pytest.approx(4 * PITCH_M, abs=1)
    unit.results.force_mark.pivot_m = 400.0
    assert list(of(drawn(unit), "magenta")) == [max(BOARD.led_stations) / 5]


@pytest.mark.parametrize(("rough", "notes"), [(True, []), (False, ["WIND NOT COUNTED"])])
def test_a_rough_or_partial_prediction_is_dim(rough, notes):
    unit = staged()
    unit.results.force_mark.pivot_m = -30.0
    sure = max(of(drawn(unit), "magenta").values())
    unit.results.force_mark.rough, unit.results.force_mark.load.notes = rough, notes
    assert max(of(drawn(unit), "magenta").values()) < sure / 2


def test_a_map_too_short_for_the_marks_is_refused():
    with pytest.raises(ValueError, match="8 stations or more"):
        Panel([1, -1], [0, 0], None)


@pytest.mark.parametrize("mark_m", [-20.0, 40.0])
def test_a_page_marks_a_station_without_putting_out_the_pivot(mark_m):
    unit = staged()
    unit.panel.page.mark_m = lambda results: mark_m
    panel = drawn(unit, 0)
    assert list(of(panel, "cyan")) == [pytest.approx(mark_m, abs=1.5 * PITCH_M)]
    assert max(of(panel, "white").values()) >= 64


@pytest.mark.parametrize("pivot_m", [40.0, 150.0, None])
def test_doubt_is_yellow(pivot_m):
    assert not of(drawn(staged(pivot_m=pivot_m)), "yellow")
    panel = drawn(staged(pivot_m=pivot_m, doubt="LOG ERRATIC"))
    assert of(panel, "yellow")
    assert not of(panel, "white")


@pytest.mark.parametrize("state", "VSAU")
@pytest.mark.parametrize("name", ["lane", "grounding", "lane-near", "data-lost", "data-doubtful"])
def test_only_an_alarm_is_red_and_only_an_unacknowledged_one_flashes(name, state):
    unit = staged((name, state))
    alarm = name in ("lane", "grounding") and state != "U"
    frames = [lit(drawn(unit, t_ms)) for t_ms in range(0, 4100, 100)]
    frames = [[led[:3] for led in frame if led[0] != "cyan"] for frame in frames]
    assert any(led[0] == "red" for frame in frames for led in frame) == alarm
    changes = sum(a != b for a, b in pairwise(frames))
    assert changes == (8 if alarm and state != "A" else 0)  # 1 Hz
    assert all(any(led[0] == "white" for led in frame) for frame in frames)


@pytest.mark.parametrize("lighting", LIGHTINGS)
def test_the_sign_of_life_is_slow_and_shows_with_no_data(lighting):
    unit = staged(sway=None, pivot_m=None)
    unit.results.dimming = lighting
    levels = [sum(drawn(unit, t_ms).leds) for t_ms in range(0, 4001, 500)]
    assert levels[0] == levels[-1] == 0 < levels[4]
    assert levels[:5] == sorted(levels[:5])


@pytest.mark.parametrize("lighting", LIGHTINGS)
@pytest.mark.parametrize("alert", ["lane", "lane-near"])
def test_every_hue_survives_every_level(lighting, alert):
    unit = staged((alert, "A"))
    unit.results.force_mark.pivot_m = -30.0
    by_day = [led[:3] for led in lit(drawn(unit))]
    unit.results.dimming = lighting
    assert [led[:3] for led in lit(drawn(unit))] == by_day
    white = of(unit.panel, "white").values()
    assert max(white) >= 3 * min(white)


@given(
    st.sampled_from([24, 25, 60, 199, 200]),
    st.floats(-2000, 2000) | st.floats(-101, 101),
    st.floats(0, 500),
    st.floats(-20, 20),
)
def test_any_strip_keeps_under_the_current_cap(count, pivot_m, error_m, sway):
    unit = staged(("lane", "V"), pivot_m=pivot_m, pivot_err_m=error_m, sway=sway)
    unit.results.force_mark.pivot_m = -pivot_m
    board = dataclasses.replace(BOARD, leds=count)
    unit.panel = panel = Panel(board.led_sides, board.led_stations, unit)
    assert "white" in [led[0] for led in lit(drawn(unit), board)]
    assert sum(panel.leds) / 255 * 20 <= MAX_CURRENT_MA
    panel.show_fault("")
    assert 0 < sum(panel.leds) / 255 * 20 <= MAX_CURRENT_MA
