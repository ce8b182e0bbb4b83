"""Plays the manoeuvre on a unit, and judges what comes back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pivotline_host.errors import UserError
from pivotline_host.install.fingerprint import own_build
from pivotline_host.selftest import playing
from pivotline_host.selftest.comparing import differences
from pivotline_host.usb.link import Link

_ENOUGH_WRONG_SECONDS = 3  # errors carry forward, so more would tell nothing new


@dataclass
class Proof:
    seconds: int
    wrong: dict[int, list[str]] = field(default_factory=dict)  # what differed, by the second
    free_heap: int = 0  # in bytes, at the end; 0 if the unit has not yet looked


def board_of(unit: Link) -> dict[str, Any]:
    """Its board.json; empty for a unit from before options, which cannot be asked."""
    return dict(unit.ask("board")) if "options" in unit.ask("status") else {}


def can_prove(board: dict[str, Any]) -> bool:
    """Another build may rightly give other figures, so a difference would mean nothing."""
    return board.get("build") == own_build()


def prove(
    unit: Link,
    board: dict[str, Any],
    quick: bool = False,
    done: Callable[[float], None] = lambda share: None,
) -> Proof:
    """Leaves the unit on live data. `done` is told what share has been played."""
    script = playing.script_for(board, quick)
    expected = playing.on_computer(board, script)
    proof = Proof(len(expected))
    played = playing.on_unit(unit, script)
    second = 0
    try:
        for found in played:
            if wrong := list(differences(found, expected[second])):
                proof.wrong[second] = wrong
                if len(proof.wrong) == _ENOUGH_WRONG_SECONDS:
                    break
            second += 1
            done(second / len(expected))
        unit.ask("page", "home")
        proof.free_heap = unit.ask("status")["free_heap"]
    except UserError as error:  # wrong code is as likely to crash as to give a wrong figure
        proof.wrong[second] = [str(error)]
    finally:
        unit.end_replay()
    return proof
