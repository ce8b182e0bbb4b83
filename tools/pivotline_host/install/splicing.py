"""Puts the bytecode of each function that `inlining` has marked in place of its one call."""

from itertools import pairwise

from pivotline_host.install import mpy
from pivotline_host.install.inlining import MARK
from pivotline_host.install.mpy import Code, Instruction


def splice(module: Code) -> None:
    marked: dict[mpy.Name, tuple[Instruction, Instruction]] = {
        store.name: (make, store)
        for make, store in pairwise(module.instructions)
        if make.child and isinstance(store.name, bytes) and store.name.startswith(MARK.encode())
    }
    waiting = {name: make.child for name, (make, _) in marked.items() if make.child}
    spliced: list[mpy.Name] = []
    for code in list(module.inner()):
        if code.names[0] not in marked:
            _fill(code, waiting, spliced)
    module.drop([each for name in spliced for each in marked[name]])


def _fill(caller: Code, waiting: dict[mpy.Name, Code], spliced: list[mpy.Name]) -> None:
    """Calls never overlap, so they all have the same places for their variables."""
    first_free = caller.local_count()
    own_stack = stack = caller.signature.state - first_free
    for mark, call in list(pairwise(caller.instructions)):
        if call.opcode == mpy.CALL_FUNCTION and mark.name in waiting:
            callee = waiting.pop(mark.name)
            _fill(callee, waiting, spliced)
            if not (callee.cells or callee.signature.handlers or callee.signature.flags):
                # At the call the stack held the function and its arguments, so it had that room.
                below = own_stack - 1 - callee.signature.positional
                stack = max(stack, below + callee.signature.state - callee.local_count())
                _replace(caller, mark, callee, first_free)
                spliced.append(mark.name)
    state = max(first_free, caller.local_count()) + stack
    caller.signature = caller.signature._replace(state=state)


def _replace(caller: Code, mark: Instruction, callee: Code, first_free: int) -> None:
    code, body = caller.instructions, callee.instructions
    at = code.index(mark)
    call, after = code[at + 1 : at + 3]
    unwanted = [each for each in code if each.name == mark.name] + [call]
    targets = caller.targets()

    # An argument that is a variable of the caller's, and is never assigned to, stays where it is.
    places: dict[int, int] = {}
    assigned = {each.local for each in body if each.opcode != mpy.LOAD_FAST}
    copied = list(range(callee.signature.positional - 1))
    while copied and copied[-1] not in assigned and code[at] not in targets:
        at -= 1
        if code[at].opcode != mpy.LOAD_FAST or (place := code[at].local) is None:
            break
        places[copied.pop()] = place
        unwanted.append(code[at])
    shared = len(places)
    body[:0] = [Instruction(mpy.STORE_FAST, local=each) for each in reversed(copied)]
    for each in body:
        if each.local is not None:
            each.local = places.setdefault(each.local, first_free + len(places) - shared)

    returns = [pair for pair in pairwise(body) if pair[1].opcode == mpy.RETURN_VALUE]
    targets |= callee.targets()
    gives_none = all(value.opcode == mpy.LOAD_NONE and end not in targets for value, end in returns)
    if gives_none and after.opcode == mpy.POP_TOP and after not in targets:
        unwanted += [after, *(value for value, _ in returns)]
    for _, end in returns:
        end.opcode, end.target = mpy.JUMP, after
    at = code.index(call)
    code[at:at] = body
    caller.drop(unwanted)
