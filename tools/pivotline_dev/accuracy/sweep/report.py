"""The sweep's outcomes as Markdown, and one run second by second."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from statistics import fmean
from typing import TypeVar

from pivotline.settings.ship import Ship
from pivotline_dev.accuracy.sweep import judging
from pivotline_dev.accuracy.sweep.trials import GRACE_S, FaultOutcome, Second, SoundOutcome
from pivotline_host.simulation import Fault

_Outcome = TypeVar("_Outcome")
_Key = TypeVar("_Key", bound=Hashable)


def grouped(
    outcomes: Iterable[_Outcome], key: Callable[[_Outcome], _Key]
) -> dict[_Key, list[_Outcome]]:
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[key(outcome)].append(outcome)
    return dict(groups)


def doubt_share(outcomes: list[SoundOutcome]) -> float:
    return sum(o.doubts.total() for o in outcomes) / sum(o.seconds for o in outcomes)


def print_faults(outcomes: list[FaultOutcome], kinds: Sequence[str], worst: int) -> None:
    print(
        f"Seconds of misleading display: the longest after the fault was plain ({GRACE_S} allowed),"
        " and in brackets the mean of a whole run, plain or not.\n"
    )
    by_instrument = grouped(outcomes, lambda o: o.fault.instrument)
    lines = []
    for instrument, group in by_instrument.items():
        cells = grouped(group, lambda o: o.fault.kind)
        lines.append([instrument, *(_cell(cells[k]) if k in cells else "" for k in kinds)])
    _table(["Instrument", *kinds], lines)

    print(f"The shares are of the seconds in which a fault has been plain for {GRACE_S} s.\n")
    columns = ["Runs", "Plain", "Missed", "Named", "Another named", "Figures go on, right"]
    for title, groups in (
        ("Instrument", by_instrument),
        ("Fit", grouped(outcomes, lambda o: o.fit)),
    ):
        _table([title, *columns], [[name, *_totals(group)] for name, group in groups.items()])

    missed = [o for o in outcomes if o.missed]
    for o in sorted(missed, key=lambda o: -max(o.overdue.values()))[:worst]:
        print(
            f"- `--show {o.fit}:{o.number}:{o.fault.instrument}:{o.fault.kind}` ({o.about};"
            f" {described(o.fault)}, plain at {o.plain_at_s}): overdue {_counted(o.overdue)}"
        )
    if missed and worst:
        print()


def print_sound(outcomes: list[SoundOutcome], worst: int) -> None:
    print("With no fault, the share of the time in doubt: surveyed / with the default keys.\n")
    conditions = list(grouped(outcomes, lambda o: o.condition))
    lines = []
    for fit, group in grouped(outcomes, lambda o: o.fit).items():
        cells = [
            " / ".join(f"{doubt_share(x):.1%}" for x in grouped(c, lambda o: o.surveyed).values())
            for c in grouped(group, lambda o: o.condition).values()
        ]
        lines.append([fit, *cells])
    misleading = [
        " / ".join(
            f"{sum(o.misleading_s for o in x) / sum(o.seconds for o in x):.1%}"
            for x in grouped(c, lambda o: o.surveyed).values()
        )
        for c in grouped(outcomes, lambda o: o.condition).values()
    ]
    _table(["Fit", *conditions], [*lines, ["*Misleading, all fits*", *misleading]])

    doubted = [o for o in outcomes if o.doubts]
    for o in sorted(doubted, key=lambda o: -o.doubts.total())[:worst]:
        keys = "surveyed" if o.surveyed else "default"
        print(
            f"- `--show {o.fit}:{o.number}:{o.condition}:{keys}` ({o.about}): {_counted(o.doubts)}"
        )
    if doubted and worst:
        print()


def print_seconds(seconds: list[Second], ship: Ship) -> None:
    print("Each figure is shown/true; for the band, the true swept width. ! is misleading.")
    titles = "".join(f"{x:>14}" for x in ("surge", "bow", "stern", "rot", "pivot", "band"))
    print(f"  t plain{titles}    bar fix out  sources, figures out, doubt")
    for second in seconds:
        row = second.row
        figures = "".join(
            f"{_number(row[name], places)}/{_number(true, places)}".rjust(14)
            for name, true in judging.true_figures(row, second.truth, ship).items()
            for places in [2 if name.endswith("kn") else 1]
        )
        print(
            f"{row['t']:3} {_number(second.plain_s, 0):>5}{figures}"
            f" {_number(row['pivot_err_m'], 1):>6}"
            f" {_number(judging.position_error_m(row, second.truth), 0):>7}"
            f" {'!' if second.misleading else ' '}{row['speed_source']} {row['rot_source']}"
            f" {row['pivot_ref']} [{' '.join(sorted(second.out))}] {row['doubt'] or ''}"
        )


def described(fault: Fault) -> str:
    return f"{'' if fault.size is None else f'size {fault.size:g} '}from {fault.start_s:g} s"


def _cell(group: list[FaultOutcome]) -> str:
    plain = [o.lasted_s for o in group if o.plain_at_s is not None]
    longest = str(max(plain)) if plain else "never plain"
    if any(o.missed for o in group):
        longest = f"**{longest}**"
    return f"{longest} ({fmean(o.misleading_s for o in group):.0f})"


def _totals(group: list[FaultOutcome]) -> list[str]:
    due_s = sum(o.due_s for o in group)
    parts = zip(*((o.named_s, o.misnamed_s, o.right_s) for o in group), strict=True)
    return [
        str(len(group)),
        str(sum(o.plain_at_s is not None for o in group)),
        str(sum(o.missed for o in group)),
        *(f"{sum(part) / due_s:.0%}" if due_s else "" for part in parts),
    ]


def _counted(seconds: Counter[str]) -> str:
    return ", ".join(f"{name} {count} s" for name, count in seconds.most_common())


def _number(value: float | None, places: int) -> str:
    return "-" if value is None else f"{value:z.{places}f}"


def _table(titles: list[str], lines: list[list[str]]) -> None:
    print(f"| {' | '.join(titles)} |")
    print("|---" * len(titles) + "|")
    for cells in lines:
        print(f"| {' | '.join(cells)} |")
    print()
