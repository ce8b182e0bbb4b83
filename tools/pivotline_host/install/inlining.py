"""Drops the methods that nothing uses, and marks what is called from just one place for inlining.

Besides its work, a function costs some 50 bytes. `splicing` does the rest, on the bytecode, where
a `return` can become a jump. The marked source still runs as it is:

    self._look(now_ms + 1)    becomes    inline_7_look(now_ms + 1, self, inline_7_look)

The last argument shows where the call ends. Plain names come before it, and need not be copied.

A function stays if it has `yield`, `try`, `with`, a closure or a `return` in a `for`, or is called
with keywords or from another part.
"""

import ast
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from pivotline_host.install.naming import Named, Program, name_of, note_owner

MARK = "inline_"

_UNFIT = (ast.Yield, ast.YieldFrom, ast.Try, ast.With, ast.FunctionDef, ast.ClassDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def mark_for_inlining(trees: Mapping[str, ast.Module], kept: Collection[str]) -> None:
    """The modules must be the whole program. `kept` are names that other code knows."""
    program = Program(trees)
    own = {node for node in program.own_names() if name_of(node) not in kept}
    calls = {  # by what they call
        node.func: (tree, node)
        for tree in program.trees.values()
        for node in _in_functions(tree)
        if isinstance(node, ast.Call)
    }
    found = list(_with_uses(program, own))
    for number, (tree, scope, function, uses) in enumerate(found):
        if not uses and scope is not tree:
            _take_out(scope, function)
        elif len(uses) == 1 and isinstance(uses[0], ast.expr) and uses[0] in calls:
            caller_tree, call = calls[uses[0]]
            if caller_tree is tree and _fits(function) and _mark(call, function, number):
                _take_out(scope, function)
                tree.body.insert(0, function)
                if isinstance(scope, ast.ClassDef):
                    note_owner(function, scope.name)


def _in_functions(tree: ast.Module) -> Iterator[ast.AST]:
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield from (each for statement in node.body for each in ast.walk(statement))


def _with_uses(
    program: Program, own: set[Named]
) -> Iterator[tuple[ast.Module, ast.Module | ast.ClassDef, ast.FunctionDef, list[Named]]]:
    """Each function and method, with every other place that may mean it or hide it."""
    mentions = defaultdict(list)
    for node in program.nodes:
        if isinstance(node, ast.Name | ast.alias):
            mentions[name_of(node)].append(node)
    for tree in program.trees.values():
        for top in tree.body:
            if isinstance(top, ast.FunctionDef) and top in own:
                yield tree, tree, top, list(mentions[top.name])
            elif isinstance(top, ast.ClassDef):
                for method in top.body:
                    if isinstance(method, ast.FunctionDef) and method in own:
                        yield tree, top, method, program.namesakes(method)


def _take_out(scope: ast.Module | ast.ClassDef, function: ast.FunctionDef) -> None:
    scope.body = [each for each in scope.body if each is not function] or [ast.Pass()]


def _fits(function: ast.FunctionDef) -> bool:
    """Whether it can do without a frame of its own."""
    given = function.args
    if function.decorator_list or given.vararg or given.kwarg or given.kwonlyargs:
        return False
    for node in (each for statement in function.body for each in ast.walk(statement)):
        match node:
            case ast.Name("super" | "locals"):
                return False
            # A `for` keeps its iterator on the stack, where a jump would leave it.
            case ast.For() if any(isinstance(each, ast.Return) for each in ast.walk(node)):
                return False
            case _ if isinstance(node, _UNFIT):
                return False
            case _ if isinstance(node, _COMPREHENSIONS) and _closes_over(node, function):
                return False
    return not given.posonlyargs


def _closes_over(comprehension: ast.AST, function: ast.FunctionDef) -> bool:
    outside = {each.arg for each in function.args.args} | _stored(function)
    first = next(n for n in ast.walk(comprehension) if isinstance(n, ast.comprehension)).iter
    inside = set(ast.walk(comprehension)) - set(ast.walk(first))
    names = {node.id for node in inside if isinstance(node, ast.Name)}
    return bool(names & outside - _stored(comprehension))


def _stored(tree: ast.AST) -> set[str]:
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {node.id for node in names if not isinstance(node.ctx, ast.Load)}


def _mark(call: ast.Call, function: ast.FunctionDef, number: int) -> bool:
    """False, with nothing changed, if its arguments are not plain."""
    values = [call.func.value, *call.args] if isinstance(call.func, ast.Attribute) else call.args
    names, defaults = function.args.args, function.args.defaults
    missing = len(names) - len(values)
    if call.keywords or not 0 <= missing <= len(defaults):
        return False
    left_out = defaults[len(defaults) - missing :]
    if not all(isinstance(each, ast.Constant) for each in left_out) or any(
        isinstance(node, ast.Starred | ast.NamedExpr) for each in values for node in ast.walk(each)
    ):
        return False
    stored = _stored(function)
    pairs = sorted(
        zip(names, [*values, *left_out], strict=True),
        key=lambda pair: isinstance(pair[1], ast.Name) and pair[0].arg not in stored,
    )
    function.name = f"{MARK}{number}_{function.name.strip('_')}"
    function.args.args = [*(name for name, _ in pairs), ast.arg(MARK)]
    function.args.defaults = []
    call.func = ast.Name(function.name, ast.Load())
    call.args = [*(value for _, value in pairs), call.func]
    return True
