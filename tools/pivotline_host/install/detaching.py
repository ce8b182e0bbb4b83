"""Takes out of a lasting part the methods that only other parts call, and makes them functions.

Each part that calls one then has a copy, which goes when that part does:

    unit.settle(now_ms)    becomes    Unit_settle(unit, now_ms)
    Port(name)             becomes    Port_init(object.__new__(Port), name)

A method marked `@seldom` is taken out whoever calls it, and leaves one that imports it late.
A subclass that is left empty, and that nothing could tell from its base, gives way to that base.

A method can move only if its name is its own, and is in no string. The fault log then has it as
`Class_method`.
"""

import ast
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from pivotline_host.install.naming import BUILT_IN_ATTRIBUTES, known_by_text
from pivotline_host.install.once import finds_a_class
from pivotline_host.install.symbols import (
    PROGRAM,
    Definition,
    LateImport,
    Symbol,
    Symbols,
    is_viper,
)

_SELDOM = "seldom"
_INIT = "__init__"
_IN_A_TABLE = (ast.Tuple, ast.Constant, ast.Name, ast.Load)  # of which a copy is as good


class _Method(NamedTuple):
    owner: Symbol
    node: ast.FunctionDef


class Detacher:
    def __init__(
        self,
        symbols: Symbols,
        program: Mapping[Symbol, Definition],
        imported: Collection[Symbol],
        kept: Collection[str],
    ) -> None:
        """`imported` are those that a part is loaded for. Other code knows the names `kept`."""
        self._symbols = symbols
        self._program = dict(program)
        self._meanings = {node: used for each in program.values() for node, used in each.globals}
        nodes = [node for each in program.values() for node in ast.walk(each.statement)]
        calls = [node for node in nodes if isinstance(node, ast.Call)]
        self._classes = {
            symbol: each.statement
            for symbol, each in program.items()
            if isinstance(each.statement, ast.ClassDef)
        }
        # Whatever is handed about may be called from anywhere, and may be kept for ever.
        named = {*(call.func for call in calls), *_built_on(nodes), *_asked_about(nodes)}
        self._handed = {used for node, used in self._meanings.items() if node not in named}
        self._handed.update(imported)
        self._imported = imported
        self._methods = [
            _Method(symbol, node)
            for symbol, statement in self._classes.items()
            for node in statement.body
            if isinstance(node, ast.FunctionDef) and self._is_ours(symbol)
        ]
        self._seldom = [each for each in self._methods if _unmark(each.node)]
        self._callees = dict(self._calls_of_methods(nodes, calls, kept))
        names = {symbol.name for symbol in self._classes}
        self._told_apart = set(self._classes)
        if not any(finds_a_class(each.statement, names) for each in program.values()):
            self._callees.update(self._calls_of_constructors(calls))
            self._told_apart &= {*self._handed, *map(self._meaning, _asked_about(nodes))}

    def detach(self, parts: Iterable[Collection[Symbol]]) -> list[list[Symbol]]:
        """From what each lasting part holds, to what it must go on holding."""
        staying, leaving, needed = [], set[_Method](), set[_Method]()
        for held in parts:
            staying.append([symbol for symbol in held if self._stays(symbol)])
            own = {method for method in self._callees.values() if method.owner in held}
            leaving |= own
            needed |= own & self._reached(staying[-1])
        moved = {each: self._take_out(each) for each in self._methods if each in leaving - needed}
        for method in self._seldom:
            self._leave_a_stub(method, self._take_out(method))
        for definition in self._program.values():
            for call in ast.walk(definition.statement):
                if isinstance(call, ast.Call) and self._callees.get(call) in moved:
                    symbol = moved[self._callees[call]]
                    definition.globals.append((self._redirect(call, symbol), symbol))
        gone = self._merge_empty_classes()
        return [[symbol for symbol in symbols if symbol not in gone] for symbols in staying]

    def _merge_empty_classes(self) -> set[Symbol]:
        empty = {
            symbol
            for symbol, statement in self._classes.items()
            if all(isinstance(each, ast.Pass) for each in statement.body)
            if len(statement.bases) == 1 and not statement.decorator_list
            if self._is_ours(symbol) and symbol not in self._told_apart
        }
        bases = {
            symbol: next(each for each in self._lineage(symbol) if each and each not in empty)
            for symbol in empty
        }
        for definition in self._program.values():
            definition.globals = [
                (node, bases.get(used, used)) for node, used in definition.globals
            ]
            definition.owner = definition.owner and bases.get(definition.owner, definition.owner)
        return empty

    def _lineage(self, symbol: Symbol | None) -> Iterator[Symbol | None]:
        """It and its bases. A built-in one is None."""
        yield symbol
        if symbol in self._classes:
            for base in self._classes[symbol].bases:
                yield from self._lineage(self._meaning(base))

    def _meaning(self, node: ast.AST) -> Symbol | None:
        return self._meanings.get(node) if isinstance(node, ast.Name) else None

    def _is_ours(self, symbol: Symbol) -> bool:
        lineage = self._lineage(symbol)
        return all(each in self._classes and each.module != PROGRAM for each in lineage)

    def _calls_of_methods(
        self, nodes: list[ast.AST], calls: list[ast.Call], kept: Collection[str]
    ) -> Iterator[tuple[ast.Call, _Method]]:
        """Of those whose name means nothing else, and is mentioned only to call it."""
        mentions = Counter(node.attr for node in nodes if isinstance(node, ast.Attribute))
        for statement in self._classes.values():
            mentions.update(_in_body(statement))
        by_name = defaultdict(list)
        for call in calls:
            if isinstance(call.func, ast.Attribute) and not self._meaning(call.func.value):
                by_name[call.func.attr].append(call)
        known = {*kept, *BUILT_IN_ATTRIBUTES, *known_by_text(nodes, set(by_name))}
        for method in self._methods:
            name = method.node.name
            if name not in known and mentions[name] == len(by_name[name]) + 1 and self._can(method):
                yield from ((call, method) for call in by_name[name])

    def _calls_of_constructors(self, calls: list[ast.Call]) -> Iterator[tuple[ast.Call, _Method]]:
        own = {method.owner: method for method in self._methods if method.node.name == _INIT}
        runs, unseen = {}, set()
        for symbol, statement in self._classes.items():
            inherited = [own[each] for each in self._lineage(symbol) if each in own]
            if _uses_super(statement) or symbol.module == PROGRAM:
                unseen.update(inherited)
            elif symbol in self._handed:
                unseen.update(inherited[:1])
            if inherited and self._can(inherited[0]):
                runs[symbol] = inherited[0]
        for call in calls:
            match call.func:
                case ast.Attribute(made, "__init__") | (ast.Name() as made):
                    meant = self._meaning(made)
                    if meant in runs and runs[meant] not in unseen:
                        yield call, runs[meant]

    def _can(self, method: _Method) -> bool:
        """Whether it would mean the same outside its class."""
        node = method.node
        plain = not any(isinstance(each, ast.Name) for each in ast.walk(node.args))
        return plain and not (node.decorator_list or _uses_super(node) or method in self._seldom)

    def _stays(self, symbol: Symbol) -> bool:
        statement = self._program[symbol].statement
        if isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Tuple):
            fixed = all(isinstance(node, _IN_A_TABLE) for node in ast.walk(statement.value))
            return not fixed or symbol in self._imported
        plain = isinstance(statement, ast.FunctionDef) and not is_viper(statement)
        return not plain or symbol in self._handed

    def _reached(self, roots: list[Symbol]) -> set[_Method]:
        apart = {method.node for method in (*self._callees.values(), *self._seldom)}
        waiting: list[ast.AST] = [self._program[symbol].statement for symbol in roots]
        seen = set(waiting)
        for node in waiting:
            following = [each for each in ast.iter_child_nodes(node) if each not in apart]
            if used := self._meaning(node):
                following.append(self._program[used].statement)
            if isinstance(node, ast.Call) and node in self._callees:
                following.append(self._callees[node].node)
            waiting += [each for each in following if each not in seen]
            seen.update(following)
        return {method for method in self._methods if method.node in seen}

    def _take_out(self, method: _Method) -> Symbol:
        owner, node = method
        statement, source = self._classes[owner], self._program[owner]
        statement.body = [each for each in statement.body if each is not node] or [ast.Pass()]
        inside = set(ast.walk(node))
        made = Definition(node, source.rank, owner=owner)
        made.globals = [each for each in source.globals if each[0] in inside]
        source.globals = [each for each in source.globals if each[0] not in inside]
        made.late_imports = [each for each in source.late_imports if each.node in inside]
        source.late_imports = [each for each in source.late_imports if each.node not in inside]
        if node.name == _INIT:
            node.body.append(ast.Return())
            for each in _returns(node):
                each.value = ast.Name(node.args.args[0].arg, ast.Load())
        symbol = self._symbols.add(owner.module, f"{owner.name}_{node.name.strip('_')}", made)
        self._program[symbol] = made
        return symbol

    def _leave_a_stub(self, method: _Method, symbol: Symbol) -> None:
        names = ", ".join(each.arg for each in method.node.args.args)
        if ast.unparse(method.node.args) != names:
            raise ValueError(f"{symbol.name} is seldom, so it may have only plain arguments")
        late = ast.ImportFrom(symbol.module, [ast.alias(symbol.name, _SELDOM)], 0)
        stub = ast.parse(f"def {method.node.name}({names}): return {_SELDOM}({names})").body[0]
        assert isinstance(stub, ast.FunctionDef)
        stub.body.insert(0, late)
        self._classes[method.owner].body.append(stub)
        self._program[method.owner].late_imports.append(LateImport(late, symbol.module, False))

    def _redirect(self, call: ast.Call, symbol: Symbol) -> ast.Name:
        if not isinstance(call.func, ast.Attribute):
            new = ast.Attribute(ast.Name("object", ast.Load()), "__new__", ast.Load())
            call.args.insert(0, ast.Call(new, [call.func], []))
        elif call.func.attr != _INIT:
            call.args.insert(0, call.func.value)
        call.func = name = ast.Name(symbol.name, ast.Load())
        return name


def _unmark(method: ast.FunctionDef) -> bool:
    """True if it was marked as seldom."""
    marked = list(map(ast.unparse, method.decorator_list)) == [_SELDOM]
    if marked:
        method.decorator_list = []
    return marked


def _built_on(nodes: list[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        match node:
            case ast.ClassDef(bases=bases):
                yield from bases
            case ast.Attribute(owner, "__init__"):
                yield owner


def _asked_about(nodes: list[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        match node:
            case ast.Attribute(owner, name) if name != _INIT:
                yield owner
            case ast.Call(ast.Name("isinstance"), [_, owner]):
                yield owner


def _in_body(statement: ast.ClassDef) -> Iterator[str]:
    for each in statement.body:
        if isinstance(each, ast.FunctionDef):
            yield each.name
        for tree in each.decorator_list if isinstance(each, ast.FunctionDef) else [each]:
            yield from (node.id for node in ast.walk(tree) if isinstance(node, ast.Name))


def _uses_super(tree: ast.AST) -> bool:
    return any(isinstance(node, ast.Name) and node.id == "super" for node in ast.walk(tree))


def _returns(function: ast.AST) -> Iterator[ast.Return]:
    for node in ast.iter_child_nodes(function):
        if isinstance(node, ast.Return):
            yield node
        elif not isinstance(node, ast.FunctionDef):
            yield from _returns(node)
