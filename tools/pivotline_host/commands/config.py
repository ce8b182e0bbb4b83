"""`pivotline config`: a running unit's settings, route and fault log."""

import argparse
from pathlib import Path
from typing import Any

from pivotline.settings import keys
from pivotline.settings.ship import SettingError, Ship
from pivotline_host.errors import UserError
from pivotline_host.files.shipfile import (
    add_ship_arguments,
    load_ship,
    parse_settings,
    settings_text,
)
from pivotline_host.files.text import note
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import add_port_argument

EXAMPLE = "pivotline config --set lane_m=120 --route approach.rtz"

_PLANNING_KEYS = ("beam_m", "steady_turn_deg_s", "t1_s", "t2_s")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    add_ship_arguments(parser, required=False)
    route = parser.add_mutually_exclusive_group()
    route.add_argument("--route", type=Path, metavar="FILE", help="load this route")
    route.add_argument("--clear-route", action="store_true", help="remove the stored route")


def run(args: argparse.Namespace) -> None:
    """The settings go to standard output as a ship file, and the rest to standard error."""
    ship = load_ship(args.ship, args.set) if args.ship else None
    changes = parse_settings(args.set)
    with link.connect(args.port) as unit:
        stored = unit.ask("settings") or {}
        # Whatever can be refused is refused before anything on the unit changes.
        if not ship and (changes or args.route):
            ship = _changed(stored, changes)
        if ship and args.route:
            from pivotline_host.planning import load_route

            unit.upload_route(load_route(args.route, ship))
        if ship and (args.ship or changes):
            unit.ask("change", _difference(stored, ship.given))
        if args.route:
            unit.ask("keep_route")
        if args.clear_route:
            unit.ask("clear_route")
        print(_as_ship_file(unit.ask("settings") or {}), end="")
        status = unit.ask("status")
        _report(status, unit.ask("faults"), configured=bool(ship or stored))
        changed = _difference(stored, ship.given) if ship else {}
        outdating = sorted(filter(_shapes_a_plan, changed))
        if outdating and status["route"] and not args.route:
            note(f"The route was planned with another {outdating[0]}; give --route again")


def _shapes_a_plan(key: str) -> bool:
    return key in _PLANNING_KEYS or key.startswith(("turn_", "trial_", "circle_"))


def _changed(stored: dict[str, Any], changes: dict[str, Any]) -> Ship:
    if not stored and not all(key in changes for key in keys.REQUIRED):
        raise UserError("the unit has no ship yet; give --ship FILE")
    try:
        return Ship({key: value for key, value in (stored | changes).items() if value is not None})
    except SettingError as error:
        raise UserError(f"--set: {error}") from None


def _difference(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """Only what differs, since a change to the geometry restarts the unit's estimate."""
    return {key: new.get(key) for key in old | new if old.get(key) != new.get(key)}


def _as_ship_file(given: dict[str, Any]) -> str:
    return settings_text({key: given[key] for key, *_ in keys.KEYS if key in given})


def _report(status: dict[str, Any], faults: list[str], configured: bool) -> None:
    note(f"Pivotline {status['version']} on the {status['board']}")
    if not configured:
        note("It has no ship yet; give --ship FILE")
    note("A route is loaded" if status["route"] else "No route is loaded")
    if status["free_heap"]:
        note(f"Worst pass {status['worst_pass_ms']} ms, {status['free_heap'] // 1000} KB free")
    if status["fault"]:
        note(f"Fault showing: {link.explain_fault(status['fault'])}")
    note("Fault log, oldest first:" if faults else "The fault log is empty")
    for entry in faults:
        note(f"  {entry}")
