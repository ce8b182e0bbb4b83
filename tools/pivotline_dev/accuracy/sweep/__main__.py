"""Sweep faults over instruments, fits and random ships; fail if a target is missed."""

import argparse
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

from pivotline_dev.accuracy.sweep import report
from pivotline_dev.accuracy.sweep.fits import CONDITIONS, FITS
from pivotline_dev.accuracy.sweep.trials import MOST_DOUBT, FaultOutcome, SoundOutcome, Trial
from pivotline_host.files.output import progress
from pivotline_host.simulation.faults import KINDS, OUTPUTS, kinds_for

_KEYS = {"surveyed": True, "default": False}


@dataclass(frozen=True)
class _Job:
    fit: str
    number: int
    faults: list[tuple[str, str]]  # instrument and kind
    conditions: list[str]


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    args = parser.parse_args(arguments)
    if args.show:
        try:
            _show(args.show)
        except ValueError as error:
            parser.error(f"--show: {error}")
        return 0
    if args.ships < 1 or args.processes < 1:
        parser.error("--ships and --processes must be 1 or more")
    jobs = list(_jobs(args))
    if not jobs:
        parser.error("no such fit has such an instrument with such a fault")
    faulty: list[FaultOutcome] = []
    sound: list[SoundOutcome] = []
    with ProcessPoolExecutor(args.processes) as pool, progress("Sweeping", len(jobs)) as done:
        results = pool.map(_work, jobs) if args.processes > 1 else map(_work, jobs)
        for count, (with_faults, without) in enumerate(results, 1):
            faulty += with_faults
            sound += without
            done(count)
    if faulty:
        report.print_faults(faulty, args.fault or KINDS, args.worst)
    if sound:
        report.print_sound(sound, args.worst)
    missed = sum(outcome.missed for outcome in faulty)
    cells = report.grouped(sound, lambda o: (o.fit, o.condition, o.surveyed)).values()
    doubted = sum(report.doubt_share(cell) >= MOST_DOUBT for cell in cells)
    print(
        f"{missed} of {len(faulty)} faults mislead for too long."
        f" {doubted} of {len(cells)} sound cases are doubted too often."
    )
    return 1 if missed or doubted else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m pivotline_dev.accuracy.sweep", description=__doc__)
    add = parser.add_argument
    add("--fit", nargs="+", choices=FITS)
    add("--instrument", nargs="+", choices=OUTPUTS, help="leaves out the sound runs")
    add("--fault", nargs="+", choices=KINDS, help="likewise")
    add("--sound", nargs="*", choices=CONDITIONS, help="only the sound runs, or some of them")
    add("--ships", type=int, default=8, help="for each fit (default 8)")
    add("--first-ship", type=int, default=0, help="another number gives other ships")
    add("--processes", type=int, default=min(4, os.cpu_count() or 1))
    add("--worst", type=int, default=12, help="how many runs to list (default 12)")
    add(
        "--show",
        metavar="RUN",
        help="each second of FIT:SHIP:INSTRUMENT:FAULT or FIT:SHIP:CONDITION:surveyed|default",
    )
    return parser


def _jobs(args: argparse.Namespace) -> Iterator[_Job]:
    chosen = args.instrument or args.fault
    conditions = [] if chosen and args.sound is None else args.sound or list(CONDITIONS)
    for fit in args.fit or FITS:
        faults = [
            (instrument, kind)
            for instrument in args.instrument or OUTPUTS
            for kind in kinds_for(instrument)
            if FITS[fit].has(instrument) and kind in (args.fault or KINDS)
            if chosen or args.sound is None
        ]
        if faults or conditions:
            for number in range(args.first_ship, args.first_ship + args.ships):
                yield _Job(fit, number, faults, conditions)


def _work(job: _Job) -> tuple[list[FaultOutcome], list[SoundOutcome]]:
    faulty = []
    if job.faults:
        trial = Trial(job.fit, job.number)
        faulty = [trial.with_fault(trial.fault(*fault)) for fault in job.faults]
    return faulty, [
        Trial(job.fit, job.number, condition, surveyed).without_fault()
        for condition in job.conditions
        for surveyed in _KEYS.values()
    ]


def _show(name: str) -> None:
    match name.split(":"):
        case [fit, number, condition, keys] if (
            fit in FITS and condition in CONDITIONS and keys in _KEYS
        ):
            trial = Trial(fit, int(number), condition, _KEYS[keys])
            seconds = trial.sound
            print(trial.voyage.instruments)
        case [fit, number, instrument, kind] if (
            fit in FITS
            and instrument in OUTPUTS
            and FITS[fit].has(instrument)
            and kind in kinds_for(instrument)
        ):
            trial = Trial(fit, int(number))
            fault = trial.fault(instrument, kind)
            seconds = trial.play(fault)
            print(instrument, kind, report.described(fault))
        case _:
            raise ValueError(f"the sweep has no run {name!r}; see --help")
    print(trial.voyage.about, trial.voyage.run.ship.given)
    report.print_seconds(seconds, trial.voyage.told)


if __name__ == "__main__":
    sys.exit(main())
