"""The direction of imports, and what MicroPython cannot be trusted to notice."""

import ast
from collections import defaultdict

import pytest

from host_tests.support import ROOT

PACKAGE = ROOT / "firmware" / "pivotline"
MODULES = sorted(PACKAGE.rglob("*.py"))
# Each may import itself and the layers above it here.
LAYERS = (
    ("__init__", "VERSION", "compat"),
    ("clock", "conversions"),
    ("earth",),
    ("schedule",),
    ("settings",),
    ("nmea", "manoeuvre"),
    ("sensors",),
    ("forcemark", "position"),
    ("results",),
    ("room", "alerts", "rows"),
    ("panel",),
    ("options",),
    ("unit",),
    ("storage",),
    ("replay",),
    ("console",),
    ("hardware",),
)
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names}
# Results holds the alerts and the options that are made from it, and names their types.
TYPE_ONLY = {("results", "alerts"), ("results", "options"), ("panel", "options")}
PORTABLE = {"array", "binascii", "errno", "gc", "io", "json", "math", "os", "struct", "sys"}


def imports(node, running=True):
    """Each imported name, and whether it is imported at run time."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, running) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from ((f"{node.module}.{alias.name}", running) for alias in node.names)
    elif isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
        running = False
    for child in ast.iter_child_nodes(node):
        yield from imports(child, running)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(PACKAGE)))
def test_data_flows_one_way(path):
    layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    for name, running in imports(ast.parse(path.read_text(encoding="utf-8"))):
        top, _, rest = name.partition(".")
        if top == "pivotline":
            other = rest.partition(".")[0]
            excused = not running and (layer, other) in TYPE_ONLY
            assert other == layer or DEPTH[other] < DEPTH[layer] or excused, name
        elif running and layer != "hardware":
            assert top in PORTABLE, name


def test_constants_restated_for_viper_agree():
    values = defaultdict(set)
    for path in (PACKAGE / "nmea").glob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("const("):
                values[node.targets[0].id.lstrip("_")].add(ast.unparse(node.value))
    assert len(values) > 40
    assert {name: found for name, found in values.items() if len(found) > 1} == {}
