import json
from pathlib import Path

from host_tests.fake_board import SHIP
from host_tests.support import linked_micropython
from pivotline.storage import settings_file
from pivotline.unit import all_pages


def test_a_closed_page_and_an_idle_console_give_their_heap_back(tmp_path):
    settings_file.save(str(tmp_path), SHIP)
    printed = linked_micropython(Path(__file__).with_name("come_and_go.py"), tmp_path)
    *measured, still_imported = map(json.loads, printed.splitlines())
    assert [name for name, _ in measured] == [*all_pages()[1:], "console"]
    for name, (during_bytes, after_bytes) in measured:
        # Were its code to stay, using it again would cost only its objects: a tenth of this.
        assert during_bytes > (8000 if name == "console" else 500), name
        assert after_bytes <= 64, name
    assert still_imported == []
