"""What MicroPython's compiler provides, with stand-ins so that CPython runs the same source.

The compiler knows `const`, `micropython.viper` and the `ptr` casts by name, wherever they were
imported from. On CPython a cast is the buffer itself, so every index is bounds-checked there.
"""

TYPE_CHECKING = False

__all__ = ("TYPE_CHECKING", "const", "micropython", "ptr8", "ptr16", "ptr32", "seldom")

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    _T = TypeVar("_T")
    _F = TypeVar("_F", bound=Callable[..., Any])


def const(value: "_T") -> "_T":
    return value


def seldom(method: "_F") -> "_F":
    """For the linker: a board loads this method, and what only it calls, each time it is called."""
    return method


def ptr8(buffer: "Any") -> "Any":
    return buffer


ptr16 = ptr32 = ptr8


class micropython:
    @staticmethod
    def viper(function: "_F") -> "_F":
        return function
