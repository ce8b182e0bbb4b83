import pytest

from pivotline_host.errors import UserError
from pivotline_host.files.shipfile import load_ship, parse_settings

SHIP = '# Measured in dock\nname = "Île de Bréhat"\nlength_m = 72.5\nbeam_m = 15\nlane_m = 90\n'


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "ship.toml"
    path.write_text(SHIP, "utf-8")
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(path, capsys, encoding, end):
    path.write_bytes(SHIP.replace("\n", end).encode(encoding))
    ship = load_ship(path)
    assert (ship.name, ship.length_m, ship.beam_m) == ("Île de Bréhat", 72.5, 15)
    assert ("Windows-1252" in capsys.readouterr().err) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("length_m = 72,5", "decimal point, not a comma: 72.5"),
        ("length_m = 72 m", "number alone, in metres"),
        ("length_m = 238ft # from the plans", "number alone, in metres"),
        ('length_m = "72,5"', "no quotes, unit or comma"),
        ("length_m = 72500", "check its unit"),
        ("length_m = nan", "from 2 to 500"),
        ("length_m =", "plain number"),
        ("length_m: 72", "key = value"),
        ("length_ft = 238", "did you mean length_m? Give it in metres"),
        ("lenght_m = 72", "did you mean length_m?"),
        ("name = 'Again'", "name is given twice"),
        ("log_reversed = True", "true or false, in small letters"),
        ("lighting = “dusk”", "straight double quotes"),
        ("tug_x_m = 20; -20", "list in brackets"),
        ("[ship]", "remove [ship]"),
    ],
)
def test_a_mistake_names_its_line_and_its_cure(path, line, cure):
    path.write_text(SHIP.replace("length_m = 72.5", line), "utf-8")
    with pytest.raises(UserError, match=r"ship\.toml, line 3: ") as refusal:
        load_ship(path)
    assert cure in str(refusal.value)


def test_utf_16_that_opens_in_another_script(path):
    path.write_text("#" + "船" * 300 + "\n" + SHIP, "utf-16")
    assert load_ship(path).length_m == 72.5


def test_a_file_that_is_not_text_is_refused(path):
    path.write_bytes(b"PK\x03\x04\x14\0\0\0word/document.xml")
    with pytest.raises(UserError, match="not plain text"):
        load_ship(path)


def test_settings_override_the_file(path):
    ship = load_ship(path, ["beam_m = 16.5", "lane_m=none", "name=15", "log_reversed=True"])
    assert (ship.beam_m, ship.lane_m, ship.name, ship.log_reversed) == (16.5, None, "15", True)
    assert parse_settings(["lighting=dusk", "tug_x_m=[20, -20]"]) == {
        "lighting": "dusk",
        "tug_x_m": [20, -20],
    }


@pytest.mark.parametrize(
    ("setting", "cure"),
    [
        ("lane_m", "KEY=VALUE"),
        ("lane_m=80,5", "80.5"),
        ("lane_m=-4", "from 1 to"),
        ("lane=none", "did you mean lane_m"),
    ],
)
def test_a_bad_setting_blames_the_option_and_not_the_file(path, setting, cure):
    with pytest.raises(UserError, match=f"^--set.*{cure}"):
        load_ship(path, [setting])


@pytest.mark.parametrize(
    ("line", "cure"),
    [('name = "表示"'.encode("cp932"), "as UTF-8"), (b'format = "1"', "without quotes")],
)
def test_the_cure_is_for_the_real_cause(tmp_path, line, cure):
    path = tmp_path / "ship.toml"
    path.write_bytes(b"length_m = 100\nbeam_m = 20\n" + line)
    with pytest.raises(UserError, match=f"line 3: .*{cure}"):
        load_ship(path)
