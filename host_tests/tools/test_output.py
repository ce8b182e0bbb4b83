import pytest

from pivotline_host.errors import UserError
from pivotline_host.files.output import csv_safe, replacing


def test_a_failure_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "out.txt"
    with replacing(path) as file:
        file.write(b"old")
    with pytest.raises(ZeroDivisionError), replacing(path) as file:
        file.write(b"new" * (1 // 0))
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("out.txt", b"old")]


def test_an_input_is_never_replaced_under_any_name(tmp_path):
    log = tmp_path / "feed.log"
    log.write_bytes(b"precious")
    (tmp_path / "link").hardlink_to(log)
    with pytest.raises(UserError, match="also an input"), replacing(tmp_path / "link", [None, log]):
        pass


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(UserError, match="no folder"), replacing(tmp_path / "absent" / "out"):
        pass


def test_a_spreadsheet_is_given_no_formula():
    cells = ["=1+1", " @SUM(A1)", "-2", "\tx", "Buoy 2"]
    assert [csv_safe(cell) for cell in cells] == ["'=1+1", "' @SUM(A1)", "'-2", "'\tx", "Buoy 2"]
