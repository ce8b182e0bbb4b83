"""Methods that leave a lasting part, run by MicroPython. The oracle is CPython, unlinked."""

import subprocess
import sys
from textwrap import dedent

import pytest

from host_tests.support import linked_micropython
from pivotline_host.install import symbols
from pivotline_host.install.linker import link
from pivotline_host.install.symbols import PROGRAM

RUN = "from pivotline.core import run\nprint(run())\nprint(run())\n"


@pytest.fixture
def lasting(tmp_path, monkeypatch):
    """Runs the modules both ways, and gives the source of the part that lasts."""

    def run(**modules):
        package = tmp_path / "plain" / "pivotline"
        package.mkdir(parents=True)
        monkeypatch.setattr(symbols, "FIRMWARE_PACKAGE", package)
        compat = "def seldom(method): return method"
        for name, source in {"__init__": "", "compat": compat, **modules}.items():
            (package / f"{name}.py").write_text(dedent(source))
        program = package.parent / "program.py"
        program.write_text(RUN)
        printed = linked_micropython(program, tmp_path / "linked")
        plain = [sys.executable, "-E", "-S", program]
        assert printed == subprocess.check_output(plain, encoding="utf-8")
        return link(RUN).sources[PROGRAM]

    return run


def test_a_method_goes_to_the_parts_that_call_it_with_all_that_only_it_needs(lasting):
    source = lasting(
        core="""
        def helper(x): return "helper", x
        class Unit:
            def __init__(self): self.total = 1
            def both(self): return "both", self.total
            def visited(self, x, by=2):
                self.total += x * by
                return helper(self._inner()), self.both()
            def _inner(self): return "inner", self.total
            def handed(self): return "handed over"
            def twin(self): return "one twin"
        class Other:
            def twin(self): return "other twin"
        def run():
            from pivotline.guest import visit
            unit = Unit()
            return visit(unit, Other()), unit.both()
        """,
        guest="""
        def visit(unit, other):
            call = unit.handed
            return unit.visited(1), unit.visited(2, by=3), call(), unit.twin(), other.twin()
        """,
    )
    assert not [word for word in ("'helper'", "'inner'") if word in source]
    assert all(word in source for word in ("'both'", "handed over", "one twin", "other twin"))


def test_a_seldom_method_takes_its_constructors_along_but_not_their_classes(lasting):
    source = lasting(
        core="""
        from pivotline.compat import seldom
        def handler(): return "a handler"
        TABLE = (("in a table", handler),)
        class Base:
            def __init__(self, x=()):
                self.x = "base init", x
                if x: return
                self.x += (handler(),)
            def told(self): return self.x
        class Emptied(Base):
            def __init__(self):
                Base.__init__(self, 1)
                self.x += ("emptied init",)
        class Heir(Emptied): pass
        class Asked(Base): pass
        class Listed:
            def __init__(self): self.x = "listed init"
        class Parent:
            def __init__(self): self.x = "parent init"
        class Child(Parent):
            def __init__(self): super().__init__()
        class Unit:
            @seldom
            def _wire(self, x):
                self.all = Base(), Base(x=x), Emptied(), Heir(), Asked()
                self.others = Listed(), [Listed][0](), Parent(), Child()
                self.call = TABLE[0][1]
                return "wired up"
            def restart(self): return self._wire(7)
        def run():
            unit = Unit()
            said = unit.restart(), unit.call is handler, [each.x for each in unit.others]
            return said, [(each.told(), isinstance(each, Asked)) for each in unit.all]
        """
    )
    assert not [
        word for word in ("wired up", "base init", "emptied init", "in a table") if word in source
    ]
    assert all(word in source for word in ("a handler", "listed init", "parent init"))
    assert source.count("class ") == 6  # Emptied and Heir have given way to Base


def test_a_seldom_method_with_a_default_is_refused(lasting):
    core = """
        from pivotline.compat import seldom
        class Unit:
            @seldom
            def _wire(self, x=1): return x
        def run(): return Unit()._wire()
        """
    with pytest.raises(ValueError, match="only plain arguments"):
        lasting(core=core)
