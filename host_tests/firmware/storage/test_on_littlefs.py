"""Power cuts, a full flash and wear, on MicroPython's own littlefs with the Pico's geometry.

The scripts assert after each cut. These tests run them, and check that they covered the ground.
"""

import json
from pathlib import Path

from host_tests.support import micropython
from pivotline.storage import recorder


def run(script, *argv, heap="32M"):
    path = Path(__file__).parent / "on_littlefs" / script
    return json.loads(micropython("-X", f"heapsize={heap}", path, *argv))


def test_a_cut_at_any_write_leaves_the_old_settings_or_the_new_and_a_whole_fault_log():
    found = run("cut_settings.py")
    assert min(found["old"], found["new"], found["faults"]) > 100


def test_a_cut_at_any_write_of_the_recorder_loses_only_the_segment_in_hand():
    found = run("cut_recorder.py")
    assert found["new"] > 30
    assert found["rotating"] > 30
    # One erase is the segment's own. Any more, and the cuts fell in a folder's compaction too.
    assert found["most_erases"] > 1


def test_a_full_flash_shortens_the_recording_visibly_and_stops_nothing():
    found = run("full_flash.py")
    kept = found["tight"]["numbers"]
    assert 5 < len(kept) < 40
    assert kept == list(range(41 - len(kept), 41))
    assert found["tight"]["fault"] == recorder.FLASH_FULL
    assert found["full"]["fault"] == recorder.FLASH_FAULT
    assert not found["full"]["due"]
    assert set(kept) <= set(found["full"]["numbers"])
    assert found["freed"]["fault"] == ""
    assert len(found["freed"]["numbers"]) >= 40
    assert found["length_m"] == 100


def test_a_file_opens_though_the_heap_has_no_gap_that_would_hold_one():
    assert run("no_gap.py", heap="3M") == {"plain_opens": False, "read": [True] * 3}


def test_the_erases_counted_bear_out_the_calculated_life():
    segments = 600
    found = run("wear.py", segments)
    # The two figures that wear.py's docstring calculates from.
    assert found["erases_a_segment"] <= 1.2
    assert found["blocks_sharing"] >= 170
    # Even this short run, in which the folder's blocks have not yet moved, lasts ten years.
    segments_in_ten_years = 10 * 365.25 * 86400 / 150
    assert found["worst_block"] / segments * segments_in_ten_years < 100_000
