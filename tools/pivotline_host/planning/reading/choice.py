"""Which route to read, of the several in an archive or a GPX file."""

from collections.abc import Sequence

from pivotline_host.errors import UserError
from pivotline_host.planning.reading.waypoints import listed

_MOST_NAMED = 40


def choose(names: Sequence[str], wanted: str | None) -> int:
    """The index of the route with that name, number or part of a name, or else of the only one."""
    if wanted is None and len(names) == 1:
        return 0
    trouble = f"it holds {len(names)} routes"
    if wanted is not None:
        word = wanted.casefold()
        for found in (
            [n for n, name in enumerate(names) if name.casefold() == word],
            [n for n in range(len(names)) if str(n + 1) == word],
            [n for n, name in enumerate(names) if word in name.casefold()],
        ):
            if len(found) == 1:
                return found[0]
        trouble = f"'{wanted[:40]}' picks {len(found)} of its routes"
    menu = listed((f"{n} {name or '(no name)'}" for n, name in enumerate(names, 1)), _MOST_NAMED)
    raise UserError(
        f"{trouble}: {menu}; choose one by name or number with 'pivotline plan --choose ROUTE'"
    )
