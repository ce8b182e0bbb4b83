"""Which names in a linked program are its own to change, and which of them could meet."""

import ast
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from io import FileIO
from types import GeneratorType

_BUILT_IN = (str, bytearray, list, dict, set, int, float, memoryview, array, FileIO, GeneratorType)
BUILT_IN_ATTRIBUTES = {name for kind in (*_BUILT_IN, StopIteration, OSError) for name in dir(kind)}

Named = ast.Attribute | ast.Name | ast.arg | ast.FunctionDef | ast.ClassDef | ast.alias
_FIELDS = {ast.Attribute: "attr", ast.Name: "id", ast.arg: "arg"}  # the others have `name`
_OWNER = "of "  # in an annotation, which MicroPython ignores


class Program:
    """A family is a class and all that share its first ancestor."""

    def __init__(self, trees: Mapping[str, ast.Module]) -> None:
        self.trees = trees
        self.nodes = [node for tree in self.trees.values() for node in ast.walk(tree)]
        self._families = _families([n for n in self.nodes if isinstance(n, ast.ClassDef)])
        self._members = {
            first: [node for each in family for node in _members(each)]
            for first, family in self._families.items()
        }
        firsts = {each.name: first for first, family in self._families.items() for each in family}
        for node in self.nodes:
            if isinstance(node, ast.FunctionDef) and (owner := _owner(node)) in firsts:
                self._members[firsts[owner]] += _after_self(node)
        self._inside = {id(node) for found in self._members.values() for node in found}
        self._outside = [
            n for n in self.nodes if isinstance(n, ast.Attribute) and id(n) not in self._inside
        ]
        self._outside_by_name = _by_name(self._outside)
        self._members_by_name = [_by_name(found) for found in self._members.values()]

    def own_names(self) -> list[Named]:
        """Every place where it spells a name that nothing else can know."""
        found = [*self._own_attributes(), *self._own_globals()]
        spelt = known_by_text(self.nodes, set(map(name_of, found)))
        return [node for node in found if name_of(node) not in spelt]

    def meetings(self) -> list[set[str]]:
        """Sets of names that must stay distinct: on an object, in a module, or in a traceback."""
        planted = {node.attr for node in self._outside if _defines(node)}  # on any object
        meetings = [planted]
        for first, found in self._members.items():
            in_bodies = _in_class_bodies(self._families[first])
            meetings.append({*map(name_of, found), *planted, *in_bodies})
        for tree in self.trees.values():
            imported = {alias.name for alias in ast.walk(tree) if isinstance(alias, ast.alias)}
            meetings += [{*_globals(tree), *imported}, {each.name for each in functions_in(tree)}]
        return meetings

    def namesakes(self, method: ast.FunctionDef) -> list[Named]:
        """All else of its name that could be it, or be taken for it."""
        outside = self._outside_by_name.get(method.name, [])
        families = (members.get(method.name, []) for members in self._members_by_name)
        inside = [node for found in families if outside or method in found for node in found]
        return [node for node in (*inside, *outside) if node is not method]

    def _own_attributes(self) -> list[Named]:
        found = [node for members in self._members.values() for node in members] + self._outside
        ours = {name_of(node) for node in found if _defines(node)}
        ours -= _known_attributes(self.nodes, self._families)
        return [node for node in found if name_of(node) in ours]

    def _own_globals(self) -> list[Named]:
        ours = {name for tree in self.trees.values() for name in _globals(tree)}
        # An exception's name is told in the fault log.
        ours -= {
            each.name for first in self._families.keys() - ours for each in self._families[first]
        }
        found = (node for node in _global_uses(self.trees) if id(node) not in self._inside)
        return [node for node in found if name_of(node) in ours]


def _by_name(nodes: Iterable[Named]) -> dict[str, list[Named]]:
    found = defaultdict(list)
    for node in nodes:
        found[name_of(node)].append(node)
    return found


def every_name(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        for part in ("id", "attr", "name", "asname", "arg"):
            if isinstance(name := getattr(node, part, None), str):
                yield name


def texts_in(nodes: Iterable[ast.AST]) -> set[str]:
    return {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}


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


def _members(each: ast.ClassDef) -> Iterator[Named]:
    """Where a class names its own: its methods, after `self.`, and in what its body works out."""
    methods = [statement for statement in each.body if isinstance(statement, ast.FunctionDef)]
    yield from methods
    worked_out = [node for node in _class_body(each) if isinstance(node, ast.Name)]
    own = {node.id for node in worked_out if _defines(node)} | {method.name for method in methods}
    yield from (node for node in worked_out if node.id in own)
    yield from _after_self(each)


def _after_self(tree: ast.AST) -> Iterator[Named]:
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Name("self")):
                yield node


def note_owner(function: ast.FunctionDef, owner: str) -> None:
    """It has been taken out of this class, whose instance its `self` still is."""
    function.returns = ast.Constant(_OWNER + owner)


def _owner(function: ast.FunctionDef) -> str:
    note = function.returns
    return str(note.value).removeprefix(_OWNER) if isinstance(note, ast.Constant) else ""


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
    known = set(BUILT_IN_ATTRIBUTES)
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name(owner), name) if owner in modules:
                known.add(name)
            case ast.Attribute(_, name) | ast.FunctionDef(name) if name.startswith("__"):
                known.add(name)
    for first, family in families.items():
        if all(each.name != first for each in family):
            known.update(n for each in family for n in map(name_of, _members(each)) if n[0] != "_")
    return known


def known_by_text(nodes: list[ast.AST], names: set[str]) -> set[str]:
    """Those that a string spells, as for `getattr`. One such as "do_%s" spells many."""
    texts = texts_in(nodes)
    starts = tuple(text.removesuffix("%s") for text in texts if text.endswith("_%s"))
    return {name for name in names if name in texts or name.startswith(starts)}


def _globals(tree: ast.Module) -> Iterator[str]:
    for statement in tree.body:
        match statement:
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                yield name


def _global_uses(trees: Mapping[str, ast.Module]) -> Iterator[Named]:
    """The linker sees to it that no local has the name of a global."""
    for tree in trees.values():
        yield from (each for each in tree.body if isinstance(each, ast.FunctionDef | ast.ClassDef))
        for node in ast.walk(tree):
            if isinstance(node, ast.Name):
                yield node
            elif isinstance(node, ast.ImportFrom) and node.module in trees:
                yield from node.names


def functions_in(tree: ast.Module) -> list[ast.FunctionDef]:
    """At the top of the module, or of its classes."""
    methods = [each for top in tree.body if isinstance(top, ast.ClassDef) for each in top.body]
    return [each for each in tree.body + methods if isinstance(each, ast.FunctionDef)]


def _defines(node: Named) -> bool:
    return not isinstance(getattr(node, "ctx", None), ast.Load | ast.Del)


def name_of(node: Named) -> str:
    return str(getattr(node, field_of(node)))


def field_of(node: Named) -> str:
    return _FIELDS.get(type(node), "name")
