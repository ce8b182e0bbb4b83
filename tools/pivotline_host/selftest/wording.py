"""The self-test's findings, as a few lines for a bug report."""

from collections.abc import Iterator
from typing import Any

from pivotline_host.install.fingerprint import own_build
from pivotline_host.selftest.proof import Proof
from pivotline_host.usb.link import explain_fault

DO_NOT_USE = (
    "the self-test FAILED, so do not use this unit; flash it again, and if it still fails, "
    "report these lines"
)

_MOST_DIFFERENCES = 3


def unit_lines(status: dict[str, Any], board: dict[str, Any]) -> Iterator[str]:
    build = f", build {board['build']}," if "build" in board else ""
    yield f"Pivotline {status['version']}{build} on the {status['board']}"
    if "options" in status:
        yield f"Options: {', '.join(status['options']) or 'none'}"
    # A unit from before options names only one fault at a time.
    faults = status["faults"].values() if "faults" in status else filter(None, [status["fault"]])
    yield f"Faults: {'; '.join(map(explain_fault, faults)) or 'none'}"
    if status["fault"] == "OLED LOST" or "oled" in status.get("faults", ()):
        yield "OLED: LOST"
    else:
        looked = status["worst_pass_ms"] and ("faults" in status or not status["fault"])
        yield f"OLED: {'answers' if looked else 'not known'}"


def port_line(number: int, counts: dict[str, Any]) -> str:
    hint = f" ({counts['hint']})" if counts.get("hint") else ""
    unused, bad = counts["ignored"] + counts["void"], sum(counts["refusals"].values())
    return (
        f"Input {number}: {counts['bytes']} bytes; sentences {counts['good']} good, "
        f"{unused} not used, {bad} bad{hint}"
    )


def load_line(status: dict[str, Any], proof: Proof | None) -> str:
    """The unit gives 0 for what it has not yet measured."""
    seen = [size for size in (status["free_heap"], proof.free_heap if proof else 0) if size]
    heap = f"{min(seen) // 1024} KB" if seen else "not known"
    worst = f"{status['worst_pass_ms']} ms" if status["worst_pass_ms"] else "not known"
    return f"Heap to spare: {heap}; worst pass: {worst}"


def verdict_lines(proof: Proof | None) -> Iterator[str]:
    if not proof:
        yield (
            f"Self-test NOT RUN: the unit has another build than this computer's ({own_build()}); "
            "test it with the release that built it, or flash it with this one"
        )
    elif not proof.wrong:
        yield f"Self-test passed: {proof.seconds} rows and frames are the computer's"
    else:
        yield "Self-test FAILED: the unit's results are not the computer's"
        for second, wrong in proof.wrong.items():
            more = len(wrong) - _MOST_DIFFERENCES
            rest = f"; and {more} more" if more > 0 else ""
            yield f"  at {second} s: {'; '.join(wrong[:_MOST_DIFFERENCES])}{rest}"
