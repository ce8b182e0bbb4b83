"""`pivotline demo`: RAWABI 15's sea trials through the firmware, with nothing to supply."""

import argparse
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from rich.console import Console, Group

from pivotline.settings.ship import Ship
from pivotline_host.boards import Board, load_board
from pivotline_host.demo import CAVEAT, CREDIT, SHIP_FILE, figures
from pivotline_host.demo.trials import Observation, load_trials, log_file, records
from pivotline_host.face.terminal import render
from pivotline_host.files.output import check_output, replacing
from pivotline_host.files.shipfile import load_ship
from pivotline_host.files.text import printable
from pivotline_host.replay.arguments import amount
from pivotline_host.replay.stage import Stage
from pivotline_host.report.debrief import Debrief
from pivotline_host.report.document import document
from pivotline_host.runtimes.base import Second
from pivotline_host.runtimes.cpython import CPython

EXAMPLE = "pivotline demo --save ."

_PAGE_NAME = "rawabi15-debrief.html"
_LINES_TAKEN = 23  # by the face and the table's headings
_SHOWPIECE = 5  # the trial whose last face is left on the screen: a settled swing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--save",
        type=Path,
        metavar="DIR",
        help="write trials.log, rawabi15.toml and the debrief page here, without the live face",
    )
    parser.add_argument(
        "--speed",
        type=amount,
        default=25.0,
        metavar="TIMES",
        help="times real time on a terminal (default: 25); 0 skips to the results",
    )


def run(args: argparse.Namespace) -> None:
    folder = args.save or Path()
    folder.mkdir(parents=True, exist_ok=True)
    check_output(folder / _PAGE_NAME)
    ship, board = load_ship(SHIP_FILE), load_board("pico")
    trials = load_trials(ship.length_m)
    seconds = {second.row["t"]: second for trial in trials for second in _sail(trial, ship, board)}

    console = Console(highlight=False, markup=False, emoji=False)
    console.print(f"{CREDIT}\n{CAVEAT}\n")
    if console.is_terminal and args.speed and not args.save:
        with suppress(KeyboardInterrupt):
            _play(console, board, trials, seconds, args.speed)
    face = seconds[trials[_SHOWPIECE][-1].t]
    results = [[(seen, seconds[seen.t].row) for seen in trial] for trial in trials]
    console.print(render(board, face.leds, face.pixels))
    console.print(
        figures.table("The end of each reconstructed trial", [trial[-1] for trial in results]), ""
    )
    console.print(figures.agreement([result for trial in results for result in trial]), "\n")

    debrief = Debrief(ship, board, "Sea trials, reconstructed", remarks=[CREDIT, CAVEAT])
    debrief.run_names = [f"Trial {trial[0].trial}" for trial in trials]
    for second in seconds.values():
        debrief.add(second)
    files = {_PAGE_NAME: document(debrief)}
    if args.save:
        files |= {"trials.log": log_file(trials), SHIP_FILE.name: SHIP_FILE.read_bytes()}
    for name, content in files.items():
        console.print(printable(_save(folder / name, content)), soft_wrap=True)


def _sail(trial: list[Observation], ship: Ship, board: Board) -> Iterator[Second]:
    """On a fresh unit, which has not sat through the silence between trials as lost data."""
    start = trial[0].t
    from_zero = ((t_ms - 1000 * start, data) for t_ms, data in records([trial]))
    for second in CPython(ship, board=board).play(from_zero):
        second.row["t"] += start
        yield second


def _play(
    console: Console,
    board: Board,
    trials: list[list[Observation]],
    seconds: dict[int, Second],
    speed: float,
) -> None:
    def scene(trial: list[Observation], t: int) -> Group:
        title = f"Trial {trial[0].trial}, reconstructed, at {speed:g} times speed. Ctrl-C skips."
        so_far = [(seen, seconds[seen.t].row) for seen in trial if seen.t <= t]
        latest = so_far[-min(max(console.height - _LINES_TAKEN, 1), 8) :]
        return Group(
            render(board, seconds[t].leds, seconds[t].pixels), figures.table(title, latest)
        )

    with Stage(console, speed, transient=True) as stage:
        for trial in trials:
            for t in range(trial[0].t, trial[-1].t + 1):
                stage.show(partial(scene, trial, t))


def _save(path: Path, content: bytes) -> str:
    """The ship file and the log are there to be altered, so altered ones are left alone."""
    if path.suffix != ".html" and path.exists() and path.read_bytes() != content:
        return f"Kept your own {path}; remove it to get the demo's"
    with replacing(path) as file:
        file.write(content)
    return f"Wrote {path}"
