"""Lets a function's variables share places in its frame, where their lives do not overlap.

A small frame goes on the stack rather than the heap, and its first 16 places take less code.
"""

from collections import Counter

from pivotline_host.install.mpy import Code


def share_places(code: Code) -> None:
    if code.signature.handlers or code.cells:
        return  # A `finally` may go back without a jump, and a cell outlives its last use.
    stack = code.signature.state - code.local_count()
    lives = _lives(code)
    given = range(code.argument_count())
    taken = {local: [lives[local]] for local in given}
    places = {local: local for local in given}
    uses = Counter(each.local for each in code.instructions if each.local is not None)
    for local, _ in uses.most_common():
        if local not in places:
            place = 0
            while any(_overlap(lives[local], other) for other in taken.get(place, ())):
                place += 1
            taken.setdefault(place, []).append(lives[local])
            places[local] = place
    for each in code.instructions:
        if each.local is not None:
            each.local = places[each.local]
    code.signature = code.signature._replace(state=code.local_count() + stack)


def _lives(code: Code) -> dict[int, tuple[int, int]]:
    """From each one's first mention to its last, and through any loop that it is alive in."""
    lives = dict.fromkeys(range(code.argument_count()), (-1, -1))
    order = {each: at for at, each in enumerate(code.instructions)}
    for each, at in order.items():
        if each.local is not None:
            lives[each.local] = lives.get(each.local, (at, at))[0], at
    jumps = [(order[each.target], at) for each, at in order.items() if each.target]
    loops = [(start, end) for start, end in jumps if start <= end]
    for local, life in lives.items():
        while wider := [each for each in loops if _overlap(each, life) and not _within(each, life)]:
            life = min(life[0], wider[0][0]), max(life[1], wider[0][1])
        lives[local] = life
    return lives


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _within(inner: tuple[int, int], outer: tuple[int, int]) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
