"""Reads and writes .mpy files of version 6 that hold only bytecode.

The format is MicroPython's, from `py/persistentcode.c`, `py/bc.h` and `py/bc0.h`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import NamedTuple

LOAD_CONST_STRING = 0x10
LOAD_CONST_OBJ = 0x23
STR = 5  # a kind of constant

_VERSION = b"M\x06"
_BYTES, _TUPLE = 6, 10  # kinds below STR have no data
_WITH_A_NAME, _WITH_A_NUMBER, _JUMPS = range(0x10, 0x20), range(0x20, 0x40), range(0x40, 0x50)
_TWO_WAY_JUMPS = range(0x40, 0x45)
_WITH_A_LAST_BYTE = (0x20, 0x21, 0x40)

Name = bytes | int  # its text, or its number if every MicroPython has it


class Constant(NamedTuple):
    kind: int
    data: bytes = b""
    items: tuple["Constant", ...] = ()


@dataclass(eq=False)
class Instruction:
    opcode: int
    name: Name | None = None
    constant: Constant | None = None
    target: "Instruction | None" = None
    rest: bytes = b""  # whatever else follows the opcode


@dataclass
class Code:
    """Of the module itself, a class's body or a function."""

    signature: bytes
    names: list[Name]  # its own, and its arguments'
    cells: bytes
    instructions: list[Instruction]
    children: list["Code"]

    def inner(self) -> Iterator["Code"]:
        for child in self.children:
            yield child
            yield from child.inner()


@dataclass
class Module:
    header: bytes
    file_name: Name
    code: Code


def is_bytecode(data: bytes) -> bool:
    """Machine code has the places of its names built in, and its processor in the header."""
    return data.startswith(_VERSION) and not data[2] >> 2


def read(data: bytes) -> Module:
    """Line numbers are left out."""
    stream = _Stream(data)
    header, name_count, constant_count = stream.read(4), stream.number(), stream.number()
    names = [stream.name() for _ in range(name_count)]
    constants = [stream.constant() for _ in range(constant_count)]
    return Module(header, names[0], stream.code(names, constants))


def write(module: Module, names: list[Name], constants: list[Constant]) -> bytes:
    """With its tables in this order. They must hold all that its code uses."""
    names = list(dict.fromkeys([module.file_name, *names]))
    places = {each: _number(at) for table in (names, constants) for at, each in enumerate(table)}
    parts = [module.header, _number(len(names)), _number(len(constants))]
    parts += [*map(_name, names), *map(_constant, constants), _code(module.code, places)]
    return b"".join(parts)


class _Stream(BytesIO):
    def byte(self) -> int:
        return self.read(1)[0]

    def run(self) -> bytes:
        """Bytes up to the first whose top bit is clear."""
        data = self.read(1)
        while data[-1] & 0x80:
            data += self.read(1)
        return data

    def number(self) -> int:
        return sum((byte & 0x7F) << 7 * at for at, byte in enumerate(self.run()[::-1]))

    def name(self) -> Name:
        size, numbered = divmod(self.number(), 2)
        return size if numbered else self.read(size + 1)[:-1]

    def constant(self) -> Constant:
        kind = self.byte()
        if kind < STR:
            return Constant(kind)
        size = self.number()
        if kind == _TUPLE:
            return Constant(kind, items=tuple(self.constant() for _ in range(size)))
        return Constant(kind, self.read(size + (kind <= _BYTES))[:size])

    def code(self, names: list[Name], constants: list[Constant]) -> Code:
        head = self.number()
        body = _Stream(self.read(head >> 3))
        signature, sizes = body.run(), body.run()
        info = _Stream(body.read(sum((z >> 1 & 0x3F) << 6 * at for at, z in enumerate(sizes))))
        cells = body.read(sum((z & 1) << at for at, z in enumerate(sizes)))
        own = [names[info.number()] for _ in range(1 + _argument_count(signature))]
        children = [self.code(names, constants) for _ in range(self.number() if head & 4 else 0)]
        return Code(signature, own, cells, body.instructions(names, constants), children)

    def instructions(self, names: list[Name], constants: list[Constant]) -> list[Instruction]:
        found, targets = {}, []
        while opcode := self.read(1):
            found[self.tell() - 1] = each = Instruction(opcode[0])
            if each.opcode in _WITH_A_NAME:
                each.name = names[self.number()]
            elif each.opcode == LOAD_CONST_OBJ:
                each.constant = constants[self.number()]
            elif each.opcode in _WITH_A_NUMBER:
                each.rest = self.run()
            elif each.opcode in _JUMPS:
                offset, bias = self.byte(), 0x40
                if offset & 0x80:
                    offset, bias = offset & 0x7F | self.byte() << 7, 0x4000
                offset -= bias if each.opcode in _TWO_WAY_JUMPS else 0
                targets.append((each, self.tell() + offset))
            if each.opcode in _WITH_A_LAST_BYTE:
                each.rest += self.read(1)
        for each, at in targets:
            each.target = found[at]
        return list(found.values())


def _argument_count(signature: bytes) -> int:
    """Its bits are spread over the bytes: xSSSSEAA, and then xFSSKAED. A and K are wanted."""
    more = (((z & 4) + (z >> 3 & 1)) << at for at, z in enumerate(signature[1:]))
    return (signature[0] & 3) + sum(more)


def _number(value: int) -> bytes:
    data = [value & 0x7F]
    while value := value >> 7:
        data.append(value & 0x7F | 0x80)
    return bytes(data[::-1])


def _name(name: Name) -> bytes:
    return _number(2 * name + 1) if isinstance(name, int) else _number(2 * len(name)) + name + b"\0"


def _constant(constant: Constant) -> bytes:
    kind, data, items = constant
    if kind < STR:
        return bytes([kind])
    data += b"".join(map(_constant, items)) + b"\0" * (kind <= _BYTES)
    return bytes([kind]) + _number(len(items or constant.data)) + data


def _code(code: Code, places: dict[Name | Constant, bytes]) -> bytes:
    info = b"".join(places[name] for name in code.names)
    sizes, info_left, cells_left = b"", len(info), len(code.cells)
    while info_left or cells_left:
        bits = (info_left & 0x3F) << 1 | cells_left & 1
        info_left, cells_left = info_left >> 6, cells_left >> 1
        sizes += bytes([bits | 0x80 * bool(info_left or cells_left)])
    body = code.signature + sizes + info + code.cells + _assemble(code.instructions, places)
    children = b"".join(_code(child, places) for child in code.children)
    head = _number(len(body) << 3 | 4 * bool(children))
    return head + body + (children and _number(len(code.children)) + children)


def _assemble(instructions: list[Instruction], places: dict[Name | Constant, bytes]) -> bytes:
    """Every jump starts short, and is lengthened only once it cannot reach."""
    operands = {}
    for each in instructions:
        listed = each.constant if each.name is None else each.name
        operands[each] = b"\0" if each.target else b"" if listed is None else places[listed]
    grown = True
    while grown:
        starts, at, grown = {}, 0, False
        for each, operand in operands.items():
            starts[each] = at
            at += 1 + len(operand) + len(each.rest)
        for each, operand in operands.items():
            if each.target:
                offset = starts[each.target] - (starts[each] + 1 + len(operand))
                operands[each] = _offset(offset, each.opcode in _TWO_WAY_JUMPS, len(operand))
                grown |= len(operands[each]) > len(operand)
    return b"".join(bytes([each.opcode]) + operands[each] + each.rest for each in instructions)


def _offset(offset: int, two_way: bool, least_bytes: int) -> bytes:
    short, long = offset + 0x40 * two_way, offset + 0x4000 * two_way
    if least_bytes == 1 and 0 <= short < 0x80:
        return bytes([short])
    return bytes([long & 0x7F | 0x80, long >> 7])
