import pytest

from pivotline.clock import TICKS_MASK
from pivotline.panel.buttons import MINUS, PAGE, PAGE_HELD, PLUS, Buttons


def presses(*stretches, start_ms=0, every_ms=2):
    """Each stretch is (levels, how many ms)."""
    buttons, found, now_ms = Buttons(), [], start_ms
    for mask, length_ms in stretches:
        for _ in range(length_ms // every_ms):
            now_ms = (now_ms + every_ms) & TICKS_MASK
            found.append(buttons.read(mask, now_ms))
    return [press for press in found if press is not None]


@pytest.mark.parametrize("start_ms", [0, TICKS_MASK - 30])
@pytest.mark.parametrize(("mask", "press"), [(1, PAGE), (2, MINUS), (4, PLUS)])
def test_a_bouncing_press_is_one_press(mask, press, start_ms):
    bounce = [(mask, 2), (0, 4), (mask, 6), (0, 2)]
    assert presses(*bounce, (mask, 120), *bounce, (0, 100), start_ms=start_ms) == [press]


def test_a_spike_is_no_press():
    assert presses((7, 16), (0, 100), (4, 10), (0, 100)) == []


@pytest.mark.parametrize(("mask", "press"), [(1, PAGE), (2, MINUS), (4, PLUS)])
def test_a_press_that_a_busy_unit_sees_only_once_is_a_press(mask, press):
    assert presses((0, 160), (mask, 80), (0, 400), every_ms=80) == [press]
    assert presses((mask, 80), (0, 80), (mask, 80), (0, 80), (0, 400), every_ms=80) == [press] * 2


def test_page_held_is_not_also_a_press():
    assert presses((1, 3000), (0, 100)) == [PAGE_HELD]


def test_plus_repeats_after_half_a_second():
    assert presses((4, 500), (0, 100)) == [PLUS]
    assert presses((4, 1000), (0, 100)) == [PLUS] * 5


def test_a_jammed_button_falls_quiet_and_the_others_work():
    jammed = presses((4, 25000))
    assert presses((4, 60000), (5, 100), (4, 100), (6, 100), (4, 2000)) == [*jammed, PAGE, MINUS]
