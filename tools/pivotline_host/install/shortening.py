"""Shortens the names in linked source, and lets unrelated things share one.

MicroPython keeps each name that it has ever loaded, at its length and eight bytes more, and goes
through them all for every name in a module that it loads. Names are given out as a map is
coloured: two share unless they could meet, on one object or in one module. The first colours
are names that the interpreter has already, which cost nothing.

MicroPython's room for names doubles as it fills, so the 621st takes 3.8 KB at once.

A list in flash gives functions their own names back in the fault log, with `_` added where two
clash.
"""

import ast
import builtins
import itertools
import keyword
import string
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from pivotline_host.install.inlining import MARK
from pivotline_host.install.naming import (
    Named,
    Program,
    every_name,
    field_of,
    functions_in,
    name_of,
    texts_in,
)
from pivotline_host.install.stock_names import STOCK_NAMES


class Shortened(NamedTuple):
    sources: dict[str, str]
    functions: dict[str, dict[str, str]]  # by module: what each short name in a traceback was


def shorten(trees: Mapping[str, ast.Module], kept: Collection[str] = ()) -> Shortened:
    """The modules must be the whole program. `kept` are names that other code knows."""
    program = Program(trees)
    taken = {*keyword.kwlist, *every_name(program.nodes), *texts_in(program.nodes), *kept}
    uses = [node for node in program.own_names() if name_of(node) not in kept]
    uses = [node for node in uses if not name_of(node).startswith(MARK)]
    short = _share_out(Counter(map(name_of, uses)), program.meetings(), taken)
    functions = {
        module: {short[each.name]: each.name for each in functions_in(tree) if each.name in short}
        for module, tree in program.trees.items()
    }
    _rename(uses, short)
    for node in program.nodes:
        if isinstance(node, ast.Global):
            node.names = [short.get(name, name) for name in node.names]
    _shorten_arguments(program, taken)
    texts = {module: ast.unparse(tree) + "\n" for module, tree in program.trees.items()}
    return Shortened(texts, functions)


def _share_out(counts: Counter[str], meetings: list[set[str]], taken: set[str]) -> dict[str, str]:
    """The commonest first, each gets the first short name that nothing it meets has."""
    short: dict[str, str] = {}
    given: list[set[str]] = [set() for _ in meetings]
    for name, _ in counts.most_common():
        met = [each for each, meeting in zip(given, meetings, strict=True) if name in meeting]
        short[name] = next(_short_names(taken.union(*met)))
        for each in met:
            each.add(short[name])
    return short


def _short_names(taken: set[str]) -> Iterator[str]:
    yield from (name for name in STOCK_NAMES if name not in taken)
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_letters, repeat=length):
            if (name := "".join(letters)) not in taken:
                yield name


def _shorten_arguments(program: Program, taken: set[str]) -> None:
    kept = {"self", *vars(builtins)}
    kept |= {node.arg for node in program.nodes if isinstance(node, ast.keyword) and node.arg}
    for function in (each for tree in program.trees.values() for each in functions_in(tree)):
        arguments = [node for node in ast.walk(function.args) if isinstance(node, ast.arg)]
        body = [node for statement in function.body for node in ast.walk(statement)]
        names = [node for node in body if isinstance(node, ast.Name)]
        # An inner function, an import or an `except` binds a name in a way that `_rename` misses.
        rebound = set(every_name(n for n in body if not isinstance(n, ast.Name | ast.Attribute)))
        wanted = [each.arg for each in arguments if each.arg not in kept | rebound]
        free = _short_names(taken | rebound | set(map(name_of, names)))
        _rename([*arguments, *names], dict(zip(wanted, free, strict=False)))


def _rename(nodes: Iterable[Named], names: Mapping[str, str]) -> None:
    for node in nodes:
        setattr(node, field_of(node), names.get(name_of(node), name_of(node)))
