"""A measured manoeuvre's CSV, scaled to other ships."""

from math import radians

import pytest

from pivotline_dev.accuracy.runs import measured


def test_columns_are_found_by_name_and_scaled_by_froudes_law(tmp_path):
    path = tmp_path / "circle.csv"
    rows = "".join(f"{t},{(350 + t) % 360},8,-1,60,35\n" for t in range(41))
    path.write_text("t_s,heading_deg,surge_m_s,sway_m_s,rot_deg_min,rudder_deg\n" + rows)
    (run,) = [run for _, run in measured(path, 200) if run.ship.length_m == 50]
    last = run.truth[-1]
    assert (last.t, last.surge, last.sway) == (19, 4, -0.5)
    assert (last.rot, last.heading) == pytest.approx((radians(2), radians(388)))


@pytest.mark.parametrize("text", ["", "t_s,surge_m_s\n0,1\n1,1\n"])
def test_a_file_without_them_is_refused(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(ValueError, match="lacks a column"):
        next(measured(tmp_path / "a.csv", 200))
