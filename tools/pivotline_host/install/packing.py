"""Rewrites a compiled module so that it takes less of a board's heap, and does the same."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from pivotline_host.install import mpy

_LONGEST_NAME_BYTES = 255
_CLASS_LABELS = (22, 26)  # MicroPython's numbers for `__module__` and `__qualname__`
_STORE_NAME = 0x16
_Entry = TypeVar("_Entry")


def pack(data: bytes, lasting: bool) -> bytes:
    """A `lasting` module is one that is never freed."""
    if not mpy.is_bytecode(data):
        return data
    module = mpy.read(data)
    # The module's own code is freed once it has run, so only the rest counts.
    kept = list(module.code.inner())
    for code in kept:
        _unlabel(code)
    every = [module.code, *kept]
    texts = [text for code in every for text in _intern(code)] if lasting else []
    names = _commonest_first(_names(kept), [*_names(every), *texts])
    return mpy.write(module, names, _commonest_first(_constants(kept), _constants(every)))


def _unlabel(code: mpy.Code) -> None:
    """A class's body starts by storing two labels, which nothing reads."""
    stored = tuple(each.name for each in code.instructions[1:4:2] if each.opcode == _STORE_NAME)
    if stored == _CLASS_LABELS:
        del code.instructions[:4]


def _intern(code: mpy.Code) -> Iterator[bytes]:
    """Makes names of its strings, and gives them. A name takes some 20 bytes less, but for ever.

    A string in a tuple stays where it is: the loader looks for it among the names.
    """
    for each in code.instructions:
        if each.constant:
            texts = list(_texts(each.constant))
            if texts and each.constant.kind == mpy.STR:
                each.opcode, each.name, each.constant = mpy.LOAD_CONST_STRING, texts[0], None
            yield from texts


def _texts(constant: mpy.Constant) -> Iterator[bytes]:
    if constant.kind == mpy.STR and len(constant.data) <= _LONGEST_NAME_BYTES:
        yield constant.data
    for item in constant.items:
        yield from _texts(item)


def _names(codes: list[mpy.Code]) -> Iterator[mpy.Name]:
    for code in codes:
        yield from code.names
        yield from (each.name for each in code.instructions if each.name is not None)


def _constants(codes: list[mpy.Code]) -> Iterator[mpy.Constant]:
    return (each.constant for code in codes for each in code.instructions if each.constant)


def _commonest_first(counted: Iterable[_Entry], others: Iterable[_Entry]) -> list[_Entry]:
    """Code refers to the first 128 of a table in one byte, and to the rest in two."""
    return list(dict.fromkeys([*(each for each, _ in Counter(counted).most_common()), *others]))
