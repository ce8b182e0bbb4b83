"""python -m pivotline_dev.bench [PART...]. The Makefile lists the variables that it reads."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor

from pivotline_dev.bench import heap, host, intake, running, steps
from pivotline_dev.bench.figure import Figure
from pivotline_host.errors import UserError

PARTS = {
    "heap": heap.heap,
    "intake": intake.intake,
    "steps": steps.steps,
    "unit": running.whole_unit,
    "host": host.replay,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m pivotline_dev.bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"no part {unknown.pop()!r}; there are {', '.join(PARTS)}")
    print("The unit's figures are from an emulated RP2040, not hardware. They take many minutes.")
    # Emulated time does not mind a busy computer, but the host's own figure does.
    emulated = [name for name in names if name != "host"]
    try:
        with ProcessPoolExecutor() as pool:
            figures = [each for part in pool.map(_measure, emulated) for each in _shown(part)]
        if "host" in names:
            figures += _shown(_measure("host"))
    except (UserError, OSError) as error:
        sys.exit(str(error))
    if any(figure.missed for figure in figures):
        sys.exit("A budget is missed.")


def _measure(name: str) -> list[Figure]:
    return list(PARTS[name]())


def _shown(figures: list[Figure]) -> list[Figure]:
    print(*(figure.row() for figure in figures), sep="\n", flush=True)
    return figures


if __name__ == "__main__":
    main()
