"""`pivotline selftest` on real machine code and 32-bit floats."""

import re

import pytest

from host_tests.board.rig import Rig

pytestmark = pytest.mark.board


def settings_and_code(files):
    recorded = ("/data/moving/", "/data/idle/", "/data/route.new")
    return {path: data for path, data in files.items() if not path.startswith(recorded)}


def test_it_passes_and_leaves_the_unit_live(unit):
    before, resets = settings_and_code(unit.files()), unit.resets
    status, out, error = unit.pivotline("selftest")
    assert status == 0, out + error
    assert "OLED: answers" in out
    assert re.search(r"Input 1: [1-9]\d+ bytes; sentences [1-9]\d* good", out)
    assert re.search(r"Heap to spare: [1-9]\d* KB; worst pass: [1-9]\d* ms", out)
    assert out.endswith("Self-test passed: 30 rows and frames are the computer's\n")
    assert (settings_and_code(unit.files()), unit.resets) == (before, resets)
    unit.wait(lambda: unit.says("25", "FWD") and not unit.says("BENCH"), 4000)


def test_one_wrong_byte_in_a_formula_fails_it(firmware):
    # An .mpy holds a float as its digits. This one moves the force's arm by 0.0005 of her length.
    right, wrong = b"0.03125", b"0.03135"
    (path,) = (path for path, data in firmware.items() if right in data)
    assert firmware[path].count(right) == 1
    unit = Rig(firmware | {path: firmware[path].replace(right, wrong)})
    status, out, error = unit.pivotline("selftest")
    assert status == 1, out + error
    assert "Self-test FAILED" in out
    assert "at 0 s: force_arm_raw is " in out
    assert "do not use this unit" in error
