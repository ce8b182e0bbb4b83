"""Turns comprehensions into plain loops, each in a function that `inlining` then dissolves.

A comprehension is a function within a function, and keeps some 70 bytes besides its work.

`any(...)` is written out too. In a lasting part, either then costs no more than a `for`.
"""

import ast
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from pivotline.hardware import PARTS
from pivotline_host.install.naming import functions_in
from pivotline_host.install.symbols import bound_in

_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_UNFIT = (*_SCOPES, ast.NamedExpr, ast.Yield, ast.YieldFrom)
_RESULT = "comprehended"


def write_out_loops(trees: Mapping[str, ast.Module]) -> None:
    """Only in the lasting parts. The others are not there for long."""
    numbers = count()
    for module, tree in trees.items():
        if not module.startswith(PARTS):
            for function in functions_in(tree):
                if not function.decorator_list:
                    writer = _Writer(function, numbers)
                    function.body = list(map(writer.visit, function.body))
                    tree.body[:0] = writer.made


class _Writer(ast.NodeTransformer):
    def __init__(self, function: ast.FunctionDef, numbers: Iterator[int]) -> None:
        self.made: list[ast.stmt] = []
        self._function = function
        self._numbers = numbers

    def visit(self, node: ast.AST) -> Any:
        match node:
            case ast.ListComp(item):
                last = f"{_RESULT}.append(({ast.unparse(item)}))"
                return self._call(node, "[]", last) or node
            case ast.Call(ast.Name("any"), [ast.GeneratorExp(item, [_]) as loop]):
                last = f"if ({ast.unparse(item)}): {_RESULT} = True; break"
                return self._call(loop, "False", last) or node
        return node if isinstance(node, _SCOPES) else self.generic_visit(node)

    def _call(self, loop: ast.ListComp | ast.GeneratorExp, start: str, last: str) -> ast.AST | None:
        inside = list(ast.walk(loop))[1:]
        targets = set().union(*(_names(each.target) for each in loop.generators))
        if any(isinstance(each, _UNFIT) for each in inside) or "super" in _names(loop):
            return None
        if targets & _names(loop.generators[0].iter):
            return None  # there it means the function's own
        given = ", ".join(sorted(_names(loop) & set(bound_in(self._function)) - targets))
        heads = []
        for each in loop.generators:
            heads.append(f"for {ast.unparse(each.target)} in ({ast.unparse(each.iter)}):")
            heads += [f"if ({ast.unparse(test)}):" for test in each.ifs]
        name = f"{_RESULT}_{next(self._numbers)}"
        lines = [f"def {name}({given}):", f" {_RESULT} = {start}"]
        lines += [" " * depth + line for depth, line in enumerate([*heads, last], 1)]
        self.made += ast.parse("\n".join([*lines, f" return {_RESULT}"])).body
        return ast.parse(f"{name}({given})", mode="eval").body


def _names(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
