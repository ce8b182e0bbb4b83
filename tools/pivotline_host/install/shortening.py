"""Shortens the names of attributes and arguments in linked source, and lets them share.

MicroPython keeps each name that it has ever loaded, at its length and eight bytes more. Functions
and classes keep theirs, so a traceback in the fault log reads as the source does.
"""

import ast
import builtins
import itertools
import keyword
import string
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping


def shorten(sources: Mapping[str, str]) -> dict[str, str]:
    """The same modules, which must be the whole program."""
    trees = {module: ast.parse(source) for module, source in sources.items()}
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    taken = {*vars(builtins), *keyword.kwlist, *_every_name(nodes)}
    _shorten_attributes(nodes, taken)
    _shorten_arguments(list(trees.values()), nodes, taken)
    return {module: ast.unparse(tree) + "\n" for module, tree in trees.items()}


def _every_name(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        for part in ("id", "attr", "name", "asname", "arg"):
            if isinstance(name := getattr(node, part, None), str):
                yield name


def _short_names(taken: set[str]) -> Iterator[str]:
    """Always the same ones in the same order, which is how unrelated things come to share."""
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_letters, repeat=length):
            if (name := "".join(letters)) not in taken:
                yield name


def _shorten_attributes(nodes: list[ast.AST], taken: set[str]) -> None:
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    families = _families(classes)
    ours = _our_attributes(nodes, classes, families)
    # A name that is only ever reached through `self` need be unique only among one family.
    own: dict[str, list[ast.Attribute | ast.Name]] = {family: [] for family in families.values()}
    for each in classes:
        own[families[each.name]] += _own_attributes(each)
    inside = {id(node) for found in own.values() for node in found}
    outside = [n for n in nodes if isinstance(n, ast.Attribute) and id(n) not in inside]
    public = Counter(node.attr for node in outside if node.attr in ours)

    private = {
        family: sorted(({_name(node) for node in found} & ours) - set(public))
        for family, found in own.items()
    }
    names = _short_names(taken)
    shared = list(itertools.islice(names, max(map(len, private.values()), default=0)))
    everywhere = dict(zip((name for name, _ in public.most_common()), names, strict=False))
    _rename(outside, everywhere)
    for family, found in own.items():
        _rename(found, everywhere | dict(zip(private[family], shared, strict=False)))


def _families(classes: list[ast.ClassDef]) -> dict[str, str]:
    """For each class, its first ancestor: one of ours, or else a foreign one."""
    bases = {}
    for each in classes:
        if len(each.bases) > 1:
            raise ValueError(f"{each.name} has two bases, so its attributes' names could meet")
        bases[each.name] = ast.unparse(each.bases[0]) if each.bases else None

    def first(name: str) -> str:
        base = bases.get(name)
        return first(base) if base else name

    return {name: first(name) for name in bases}


def _own_attributes(each: ast.ClassDef) -> Iterator[ast.Attribute | ast.Name]:
    """Where a class names its own attributes: after `self.`, and in what its body works out."""
    assignments = [statement for statement in each.body if isinstance(statement, ast.Assign)]
    assigned = {name for one in assignments for target in one.targets for name in _names_in(target)}
    defaults = [method.args for method in each.body if isinstance(method, ast.FunctionDef)]
    for node in (node for tree in (*assignments, *defaults) for node in ast.walk(tree)):
        if isinstance(node, ast.Name) and node.id in assigned:
            yield node
    for node in ast.walk(each):
        match node:
            case ast.Attribute(ast.Name("self")):
                yield node


def _names_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def _our_attributes(
    nodes: list[ast.AST], classes: list[ast.ClassDef], families: dict[str, str]
) -> set[str]:
    """Those that the program itself stores, and that nothing else can know by name."""
    stored = {n.attr for n in nodes if isinstance(n, ast.Attribute) and type(n.ctx) is ast.Store}
    stored |= {n.id for each in classes for n in _own_attributes(each) if isinstance(n, ast.Name)}
    modules = {a.asname or a.name for n in nodes if isinstance(n, ast.Import) for a in n.names}
    known = set()
    for node in nodes:
        match node:
            case ast.Constant(str(name)) | ast.FunctionDef(name):  # as for getattr, or a method
                known.add(name)
            case ast.Call(ast.Attribute(_, name)) if not name.startswith("_"):
                known.add(name)
            case ast.Attribute(ast.Name(owner), name) if owner in modules:
                known.add(name)
            case ast.ClassDef(name) if families[name] not in families:  # it has a foreign base
                known.update(n for n in map(_name, _own_attributes(node)) if n[0] != "_")
    # A single word, such as `buffer`, may also be an attribute of something of MicroPython's.
    return {name for name in stored - known if "_" in name and not name.startswith("__")}


def _shorten_arguments(trees: list[ast.Module], nodes: list[ast.AST], taken: set[str]) -> None:
    kept = {"self", *vars(builtins)}
    kept |= {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
    tops = [top for tree in trees for top in tree.body]
    methods = [each for top in tops if isinstance(top, ast.ClassDef) for each in top.body]
    for function in (each for each in tops + methods if isinstance(each, ast.FunctionDef)):
        arguments = [node for node in ast.walk(function.args) if isinstance(node, ast.arg)]
        body = [node for statement in function.body for node in ast.walk(statement)]
        # An inner function, an import or an `except` binds a name in a way that `_rename` misses.
        rebound = set(_every_name(n for n in body if not isinstance(n, ast.Name | ast.Attribute)))
        wanted = [each.arg for each in arguments if each.arg not in kept | rebound]
        _rename(
            [*arguments, *(node for node in body if isinstance(node, ast.Name))],
            dict(zip(wanted, _short_names(taken), strict=False)),
        )


def _part(node: ast.Attribute | ast.Name | ast.arg) -> str:
    return {ast.Attribute: "attr", ast.Name: "id", ast.arg: "arg"}[type(node)]


def _name(node: ast.Attribute | ast.Name | ast.arg) -> str:
    return str(getattr(node, _part(node)))


def _rename(nodes: Iterable[ast.Attribute | ast.Name | ast.arg], names: Mapping[str, str]) -> None:
    for node in nodes:
        setattr(node, _part(node), names.get(_name(node), _name(node)))
