"""Shortens the names in linked source, and lets unrelated things share one.

MicroPython keeps each name that it has ever loaded, at its length and eight bytes more, and goes
through them all for every name in a module that it loads. Names are given out as a map is
coloured: two share unless they could meet, on one object or in one module.
"""

import ast
import builtins
import itertools
import keyword
import string
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from io import FileIO
from types import GeneratorType
from typing import NamedTuple

_BUILT_IN = (str, bytearray, list, dict, set, int, float, memoryview, array, FileIO, GeneratorType)
_THEIRS = {name for kind in (*_BUILT_IN, StopIteration, OSError) for name in dir(kind)}

_Named = ast.Attribute | ast.Name | ast.arg | ast.FunctionDef | ast.ClassDef | ast.alias
_PARTS = {ast.Attribute: "attr", ast.Name: "id", ast.arg: "arg"}  # the others have `name`


class Shortened(NamedTuple):
    sources: dict[str, str]
    functions: dict[str, dict[str, str]]  # by module: what each short name in a traceback was


def shorten(sources: Mapping[str, str], kept: Collection[str] = ()) -> Shortened:
    """The modules must be the whole program. `kept` are names that other code knows."""
    trees = {module: ast.parse(source) for module, source in sources.items()}
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    taken = {*vars(builtins), *keyword.kwlist, *_THEIRS, *_every_name(nodes)}
    families = _families([node for node in nodes if isinstance(node, ast.ClassDef)])
    members = {name: [n for c in each for n in _members(c)] for name, each in families.items()}
    ours = {_name(node) for found in members.values() for node in found if _defines(node)}
    # What is stored from outside may land on any object.
    inside = {id(node) for found in members.values() for node in found}
    outside = [n for n in nodes if isinstance(n, ast.Attribute) and id(n) not in inside]
    planted = {node.attr for node in outside if _defines(node)}
    ours = (ours | planted) - _known_attributes(nodes, families)
    globals_ = {name for tree in trees.values() for name in _globals(tree)}
    globals_ -= {each.name for name in families.keys() - globals_ for each in families[name]}

    uses: list[_Named] = [n for found in members.values() for n in found if _name(n) in ours]
    uses += (node for node in outside if node.attr in ours)
    uses += (n for n in _global_uses(trees) if _name(n) in globals_ and id(n) not in inside)
    known = {*kept, *_known_by_text(nodes, {_name(node) for node in uses})}
    uses = [node for node in uses if _name(node) not in known]

    meetings = [planted]
    for name, found in members.items():
        meetings.append({*map(_name, found), *planted, *_in_class_bodies(families[name])})
    for tree in trees.values():
        imported = {alias.name for alias in ast.walk(tree) if isinstance(alias, ast.alias)}
        meetings += [{*_globals(tree), *imported}, _functions(tree)]
    short = _share_out(Counter(map(_name, uses)), meetings, taken)
    functions = {
        module: {short[name]: name for name in sorted(_functions(tree)) if name in short}
        for module, tree in trees.items()
    }
    _rename(uses, short)
    _shorten_arguments(list(trees.values()), nodes, taken)
    return Shortened({name: ast.unparse(tree) + "\n" for name, tree in trees.items()}, functions)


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
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_letters, repeat=length):
            if (name := "".join(letters)) not in taken:
                yield name


def _every_name(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        for part in ("id", "attr", "name", "asname", "arg"):
            if isinstance(name := getattr(node, part, None), str):
                yield name


def _families(classes: list[ast.ClassDef]) -> dict[str, list[ast.ClassDef]]:
    """The classes by their first ancestor: one of ours, or else a foreign one."""
    bases = {}
    for each in classes:
        if len(each.bases) > 1:
            raise ValueError(f"{each.name} has two bases, so its attributes' names could meet")
        bases[each.name] = ast.unparse(each.bases[0]) if each.bases else None

    def first(name: str) -> str:
        base = bases.get(name)
        return first(base) if base else name

    families = defaultdict(list)
    for each in classes:
        families[first(each.name)].append(each)
    return families


def _members(each: ast.ClassDef) -> Iterator[_Named]:
    """Where a class names its own: its methods, after `self.`, and in what its body works out."""
    methods = [statement for statement in each.body if isinstance(statement, ast.FunctionDef)]
    yield from methods
    worked_out = [node for node in _class_body(each) if isinstance(node, ast.Name)]
    own = {node.id for node in worked_out if _defines(node)} | {method.name for method in methods}
    yield from (node for node in worked_out if node.id in own)
    for node in ast.walk(each):
        match node:
            case ast.Attribute(ast.Name("self")):
                yield node


def _class_body(each: ast.ClassDef) -> Iterator[ast.AST]:
    """What runs as the class is made, where a member would hide a global of the same name."""
    for statement in each.body:
        method = statement if isinstance(statement, ast.FunctionDef) else None
        for tree in (method.args, *method.decorator_list) if method else (statement,):
            yield from ast.walk(tree)


def _in_class_bodies(family: list[ast.ClassDef]) -> set[str]:
    return {node.id for each in family for node in _class_body(each) if isinstance(node, ast.Name)}


def _known_attributes(nodes: list[ast.AST], families: dict[str, list[ast.ClassDef]]) -> set[str]:
    """Those that a built-in type, a module or a foreign base may have or call."""
    modules = {a.asname or a.name for n in nodes if isinstance(n, ast.Import) for a in n.names}
    known = set(_THEIRS)
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name(owner), name) if owner in modules:
                known.add(name)
            case ast.Attribute(_, name) | ast.FunctionDef(name) if name.startswith("__"):
                known.add(name)
    for first, family in families.items():
        if all(each.name != first for each in family):
            known.update(n for each in family for n in map(_name, _members(each)) if n[0] != "_")
    return known


def _known_by_text(nodes: list[ast.AST], names: set[str]) -> set[str]:
    """Those that a string spells, as for `getattr`. One such as "do_%s" spells many."""
    texts = {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}
    starts = tuple(text.removesuffix("%s") for text in texts if text.endswith("_%s"))
    return {name for name in names if name in texts or name.startswith(starts)}


def _globals(tree: ast.Module) -> Iterator[str]:
    for statement in tree.body:
        match statement:
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                yield name


def _global_uses(trees: dict[str, ast.Module]) -> Iterator[_Named]:
    """The linker sees to it that no local has the name of a global."""
    for tree in trees.values():
        yield from (each for each in tree.body if isinstance(each, ast.FunctionDef | ast.ClassDef))
        for node in ast.walk(tree):
            if isinstance(node, ast.Name):
                yield node
            elif isinstance(node, ast.ImportFrom) and node.module in trees:
                yield from node.names


def _functions(tree: ast.Module) -> set[str]:
    return {each.name for each in _outer_functions([tree])}


def _outer_functions(trees: list[ast.Module]) -> list[ast.FunctionDef]:
    tops = [top for tree in trees for top in tree.body]
    methods = [each for top in tops if isinstance(top, ast.ClassDef) for each in top.body]
    return [each for each in tops + methods if isinstance(each, ast.FunctionDef)]


def _shorten_arguments(trees: list[ast.Module], nodes: list[ast.AST], taken: set[str]) -> None:
    kept = {"self", *vars(builtins)}
    kept |= {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
    for function in _outer_functions(trees):
        arguments = [node for node in ast.walk(function.args) if isinstance(node, ast.arg)]
        body = [node for statement in function.body for node in ast.walk(statement)]
        names = [node for node in body if isinstance(node, ast.Name)]
        # An inner function, an import or an `except` binds a name in a way that `_rename` misses.
        rebound = set(_every_name(n for n in body if not isinstance(n, ast.Name | ast.Attribute)))
        wanted = [each.arg for each in arguments if each.arg not in kept | rebound]
        free = _short_names(taken | rebound | set(map(_name, names)))
        _rename([*arguments, *names], dict(zip(wanted, free, strict=False)))


def _defines(node: _Named) -> bool:
    return not isinstance(getattr(node, "ctx", None), ast.Load | ast.Del)


def _name(node: _Named) -> str:
    return str(getattr(node, _PARTS.get(type(node), "name")))


def _rename(nodes: Iterable[_Named], names: Mapping[str, str]) -> None:
    for node in nodes:
        setattr(node, _PARTS.get(type(node), "name"), names.get(_name(node), _name(node)))
