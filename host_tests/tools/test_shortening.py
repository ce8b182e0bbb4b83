"""Shortening, on small programs whose behaviour as written is the oracle."""

import ast
import re
from textwrap import dedent

import pytest

from host_tests.support import micropython
from pivotline.hardware import FUNCTION_NAMES
from pivotline_host.install.compiler import compile_linked, compile_source
from pivotline_host.install.linker import link
from pivotline_host.install.shortening import shorten
from pivotline_host.install.stock_names import STOCK_NAMES

# Each leaves its answer in `result`, and must lose the names beside it.
PROGRAMS = {
    "a family's own attributes never meet": (
        """
        class Base:
            def __init__(self): self._base_m = 1
            def total(self): return self._base_m, self._child_m
        class Child(Base):
            def __init__(self):
                super().__init__()
                self._child_m = 2
        class Grandchild(Child):
            def all(self):
                self._another_m = 3
                return self.total(), self._another_m
        result = Grandchild().all()
        """,
        "_base_m _child_m _another_m",
    ),
    "one reached from outside is the same everywhere": (
        """
        class Log:
            def __init__(self): self.a_first, self.age_ms = 1, 2
            def both(self, other): return self.a_first, self.age_ms, other.age_ms
        class Gyro:
            def __init__(self): self.age_ms, self.z_last = 3, 4
        result = Log().both(Gyro()), Log().age_ms
        """,
        "a_first age_ms z_last",
    ),
    "a class's own assignments": (
        """
        class Page:
            row_count = 5
            last_row = row_count - 1
            def grow(self, by=row_count):
                self.row_count += by
                return self.row_count, self.last_row
        result = Page().grow(), Page.row_count
        """,
        "row_count last_row",
    ),
    "what is known by its name keeps it": (
        """
        import os, sys
        class Ship:
            def __init__(self):
                self.length_m, self.float_info, self.bit_length, self.free_m = 100, 2, 3, 4
                self.real = 5
        ship = Ship()
        result = getattr(ship, "length_m"), sys.float_info.dig, (9).bit_length(), (7).real
        result += ship.float_info, ship.bit_length, ship.free_m, ship.real
        """,
        "free_m",
    ),
    "a foreign base may read its child's attributes": (
        """
        from json import JSONEncoder
        class Tight(JSONEncoder):
            def tighten(self):
                self.item_separator = self._our_own = ";"
                return self
        result = Tight().tighten().encode([1, 2])
        """,
        "_our_own",
    ),
    "methods, functions and classes": (
        """
        LIMIT_M = [5]
        def clipped(metres): return min(metres, LIMIT_M[0])
        class Gauge:
            def reading(self): return clipped(7), self.unit_name()
            def unit_name(self): return "m"
            also = unit_name
        class Clock:
            fallback = clipped
            def reading(self): return self.hours(), Clock.fallback(9)
            def hours(self): return 12
        result = [each.reading() for each in (Gauge(), Clock())], Gauge().also()
        """,
        "LIMIT_M clipped Gauge reading unit_name also Clock fallback hours",
    ),
    "what is stored from outside meets nothing": (
        """
        class Alert:
            def __init__(self): self.level = 1
            def told(self): return self.level
        alert = Alert()
        alert.advice = 2
        result = alert.told(), alert.advice
        """,
        "level told advice",
    ),
    "a method that shares a built-in type's name, or that a pattern spells": (
        """
        class Desk:
            def append(self, line): return line
            def do_read(self): return 3
            def other(self): return 4
        lines = []
        lines.append(Desk().append(2))
        result = lines, getattr(Desk(), "do_%s" % "read")(), Desk().other()
        """,
        "Desk other",
    ),
    "arguments": (
        """
        a = 10
        def width(beam_m, *others, margin_m=0):
            b = [beam_m + each for each in others]
            return a, b, margin_m, (lambda: beam_m)()
        def rebound(error, floor, inner, step):
            first = error, floor, inner
            from math import floor
            def inner(step): return step * 2
            try: 1 / 0
            except ZeroDivisionError as error: return first, str(error), floor(2.5), inner(3), step
        result = width(1, 2, 3, margin_m=4), rebound(5, 6, 7, 8)
        """,
        "beam_m others",
    ),
}


def shortened(sources, kept=()):
    return shorten({module: ast.parse(source) for module, source in sources.items()}, kept)


def result_of(*sources):
    names = {}
    for source in sources:
        exec(source, names)
    return names["result"]


@pytest.mark.parametrize("name", PROGRAMS)
def test_names_go_and_behaviour_stays(name):
    source, gone = dedent(PROGRAMS[name][0]), PROGRAMS[name][1].split()
    short = shortened({"program": source}, {"result"}).sources["program"]
    assert result_of(short) == result_of(source)
    assert set(gone) & set(re.findall(r"\w+", short)) == set()


def test_modules_agree_and_unrelated_classes_share_a_name():
    short = shortened(
        {
            "log": "class Log:\n def __init__(self): self._own_kn = self.speed_kn = 6",
            "gyro": "class Gyro:\n def __init__(self): self._own_deg = 9",
            "program": "result = Log().speed_kn, {*vars(Log()), *vars(Gyro())}",
        },
        {"result", "Log", "Gyro"},
    ).sources
    speed_kn, names = result_of(*short.values())
    assert (speed_kn, len(names)) == (6, 2)
    assert names <= set(STOCK_NAMES)


def test_two_bases_are_refused():
    with pytest.raises(ValueError, match="C has two bases"):
        shortened({"program": "class A: pass\nclass B: pass\nclass C(A, B): pass"})


def test_a_fault_is_described_by_its_functions_own_names(tmp_path):
    """On MicroPython, with the fault in the linked firmware and the unit's own code to tell it."""
    program = """
        from pivotline.hardware.traceback import described
        from pivotline.panel.screen import Screen
        try: Screen().right(["A"], 9, 9)
        except Exception as error: print(described(error))
    """
    linked = link(dedent(program))
    assert "def right(" in linked.sources["program"]  # the program's own words are kept
    assert "text" in linked.functions["program"].values()
    names = tmp_path / "functions.txt"
    names.write_bytes(compile_linked(linked, "armv6m")[FUNCTION_NAMES])
    for module, source in linked.sources.items():
        source = source.replace(FUNCTION_NAMES, names.as_posix())
        # The unix port runs no Pico's machine code, so it compiles that module for itself.
        if module.endswith("_viper"):
            (tmp_path / f"{module}.py").write_text(source)
        else:
            compiled = compile_source(source.encode(), "armv6m", module)
            (tmp_path / f"{module}.mpy").write_bytes(compiled)
    printed = micropython("-c", "import program", folder=tmp_path)
    assert re.findall(r'" in (\w+)', printed) == ["right", "text"]
