"""A study in plan view, bow to the right, so that starboard is down the page."""

from math import hypot
from typing import BinaryIO

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pivotline.settings.ship import Ship
from pivotline_host.boards.outline import lay_out
from pivotline_host.files.text import printable
from pivotline_host.forces.study import Push, Study
from pivotline_host.forces.table import aim, place, sided

FORMATS = ("png", "svg", "pdf")

_FORCE, _PLANNED, _RESULTANT, _PIVOT, _CENTRE = (
    "#1f4e79",
    "#2e7d32",
    "#b45f06",
    "#b0209b",
    "#008c9e",
)


def save(study: Study, ship: Ship, file: BinaryIO, kind: str) -> None:
    """The forces as given and, under them, with the tug orders that meet the goal."""
    goal = study.goal if study.goal and study.goal.possible else None
    figure = Figure(figsize=(10, 10 if goal else 5.6), layout="constrained")
    figure.suptitle(printable(ship.name), parse_math=False)
    views = figure.subplots(2 if goal else 1, squeeze=False)[:, 0]
    largest = max(map(_tonnes, study.forces + (goal.pushes if goal else [])), default=0)
    scale = 0.13 * ship.length_m / max(largest, abs(study.starboard_tonnes), 1e-6)
    for axes in views:
        _draw_hull(axes, ship, study)
    _draw_pushes(views[0], [(push, _FORCE) for push in study.forces], ship, scale)
    _draw_resultant(views[0], study, scale)
    _mark(views[0], study.pivot_m, "Predicted pivot", "o", _PIVOT, 14)
    if goal:
        views[1].set_title(f"To {aim(goal)}", color=_PLANNED)
        kept = [(push, _FORCE) for push in study.forces if not push.name.startswith("tug")]
        _draw_pushes(views[1], kept + [(push, _PLANNED) for push in goal.pushes], ship, scale)
        _mark(views[1], goal.pivot_m, "", "o", _PIVOT, 14)
    figure.legend(
        *views[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    with rc_context({"svg.hashsalt": "pivotline"}):
        undated = {"Date": None} if kind == "svg" else None
        figure.savefig(file, format=kind, dpi=100, metadata=undated)


def _tonnes(push: Push) -> float:
    return hypot(push.ahead_tonnes, push.starboard_tonnes)


def _draw_hull(axes: Axes, ship: Ship, study: Study) -> None:
    hull_m = ship.bow_m - ship.stern_m
    reach_m = ship.beam_m / 2 + 0.22 * hull_m
    axes.set(
        xlim=(ship.stern_m - 0.25 * hull_m, ship.bow_m + 0.25 * hull_m),
        ylim=(reach_m, -reach_m),
        xlabel="metres forward of midships",
        ylabel="starboard  /  port",
        yticks=[],
        aspect="equal",
    )
    axes.spines[["top", "left", "right"]].set_visible(False)
    outline = lay_out(60, 1)
    along, across = hull_m / outline.length_mm, ship.beam_m / outline.beam_mm
    stations = [ship.stern_m + hull_m / 2 + y * along for _, y in outline.points_mm]
    axes.fill(stations, [x * across for x, _ in outline.points_mm], fc="0.94", ec="0.3")
    axes.plot([ship.stern_m, ship.bow_m], [0, 0], "-.", color="0.7", lw=0.8)
    for station in study.stations:
        axes.plot([station.x_m] * 2, [-ship.beam_m / 2, ship.beam_m / 2], ":", color="0.6", lw=1)
    _mark(axes, study.resistance_centre_m, "Centre of resistance", "D", _CENTRE, 8)


def _draw_resultant(axes: Axes, study: Study, scale: float) -> None:
    if study.arm_m is not None:
        label = f"Resultant: {sided(study.starboard_tonnes)}, at {place(study.arm_m)}"
        axes.plot([], [], color=_RESULTANT, lw=3, label=label)
        arrow = {"arrowstyle": "-|>", "color": _RESULTANT, "lw": 3, "shrinkA": 0}
        tip = study.arm_m, study.starboard_tonnes * scale
        axes.annotate("", tip, (study.arm_m, 0), arrowprops=arrow)
    elif study.moment_tonne_m:
        axes.plot([], [], " ", label=f"Pure couple: {sided(study.moment_tonne_m, 't m')}")


def _draw_pushes(axes: Axes, pushes: list[tuple[Push, str]], ship: Ship, scale: float) -> None:
    """Every force is drawn as a push on the ship's side, whether it is a push or a pull."""
    line_m, word_m = 0.03 * ship.length_m, 0.2 * ship.length_m
    taken: list[tuple[float, float]] = []
    for push, colour in sorted(pushes, key=lambda item: abs(item[0].starboard_tonnes)):
        if push.x_m is None or _tonnes(push) < 0.005:
            continue
        side = -1 if push.starboard_tonnes > 0 else 1
        tip = push.x_m, side * ship.beam_m / 2
        x_m, y_m = tip[0] - push.ahead_tonnes * scale, tip[1] - push.starboard_tonnes * scale
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.8}
        axes.annotate("", tip, (x_m, y_m), arrowprops=arrow)
        y_m += side * line_m * 0.6
        while any(abs(x_m - x) < word_m and abs(y_m - y) < line_m for x, y in taken):
            y_m += side * line_m / 4
        taken.append((x_m, y_m))
        label = f"{push.name}: {_tonnes(push):.1f} t{', donkey' * push.donkey}"
        paper = {"fc": "white", "ec": "none", "alpha": 0.8, "pad": 1}
        axes.text(
            x_m, y_m, label, color=colour, size=9, ha="center", va="center", bbox=paper, zorder=4
        )


def _mark(axes: Axes, x_m: float | None, name: str, marker: str, colour: str, size: int) -> None:
    """A place beyond the picture is shown by an arrowhead at its edge."""
    if x_m is None:
        return
    left, right = (0.97 * edge for edge in axes.get_xlim())
    marker = "<" if x_m < left else ">" if x_m > right else marker
    fill = "none" if marker == "o" else colour
    at = min(right, max(left, x_m))
    axes.plot(at, 0, marker, ms=size, mec=colour, mew=2, mfc=fill, label=f"{name}: {place(x_m)}")
