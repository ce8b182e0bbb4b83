"""`pivotline flash`: the firmware and a ship's settings, on to a board that has MicroPython."""

import argparse
from functools import partial
from pathlib import Path

from pivotline.options import NAMES
from pivotline.settings.ship import Ship
from pivotline_host.boards import load_board
from pivotline_host.errors import UserError, explain_os_error
from pivotline_host.files import output
from pivotline_host.files.shipfile import add_ship_arguments, load_ship, parse_settings
from pivotline_host.files.text import note
from pivotline_host.install import bundle, fitting, installer
from pivotline_host.install.repl import Repl
from pivotline_host.selftest import wording
from pivotline_host.selftest.proof import board_of, can_prove, prove
from pivotline_host.usb import holdings, link
from pivotline_host.usb.serial_port import BoardPort, add_port_argument, find_board

EXAMPLE = "pivotline flash --board pico --ship ship.toml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--board", help="pico, esp32, or a board file of your own")
    add_ship_arguments(parser, required=False)
    parser.add_argument("--route", type=Path, metavar="FILE", help="a route to load as well")
    parser.add_argument(
        "--options",
        metavar="NAME,...",
        help=f"the options to fit: {', '.join(NAMES)}, none or all; default: all that fit",
    )
    add_port_argument(parser)
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "--ssd1306", type=Path, metavar="FILE", help="the OLED driver; default: fetched by mip"
    )
    source.add_argument(
        "--bundle", type=Path, metavar="FILE", help="install a prepared bundle, with no network"
    )
    parser.add_argument(
        "--save-bundle", type=Path, metavar="FILE", help="prepare a bundle, and touch no board"
    )


def run(args: argparse.Namespace) -> None:
    if args.save_bundle:
        _save_bundle(args)
        return
    # Bad input is refused before the unit is stopped, as far as it can be.
    parse_settings(args.set)
    ship = load_ship(args.ship, args.set) if args.ship else None
    route = _route(args.route, ship) if ship else None
    firmware = _firmware(args)
    asked = _asked(args, firmware)
    port = BoardPort(args.port or find_board())
    with installer.stopped(port.name, firmware) as repl:
        with installer.restarting_if_refused(repl):
            stored, fault = installer.stored_ship(repl)
            if not ship:
                ship = _own_ship(stored, fault, args.set)
                route = repl.fed_during(partial(_route, args.route, ship))
            firmware = _fitted(repl, firmware, asked)
        if args.ship:
            _note_losses(stored, fault, ship)
        with output.progress("Installing", 1) as done:
            installer.write(repl, firmware, ship if args.ship or args.set else None, route, done)
    with installer.started(port) as unit:
        status = unit.ask("status")
        _test_quickly(unit)
    note(f"Pivotline {status['version']} is running on the {status['board']} at {port.name}")
    if status["route"] and not route:
        note("It has kept its route; 'pivotline config --clear-route' removes it")
    if stored and holdings.has_route(status) and not route:
        holdings.note_outdated_route(stored.given, ship.given)
    holdings.note_unused(status)
    if status["fault"]:
        note(f"It shows a fault: {link.explain_fault(status['fault'])}")


def _route(path: Path | None, ship: Ship) -> bytes | None:
    if not path:
        return None
    from pivotline_host.planning import load_route

    try:
        return load_route(path, ship)
    except OSError as error:  # with the board stopped, this would be taken for the cable's fault
        raise UserError(explain_os_error(error)) from None


def _asked(args: argparse.Namespace, firmware: bundle.Bundle) -> tuple[str, ...] | None:
    """The options that the user has chosen, if any choice was made."""
    if args.options is None:
        return None
    if not firmware.costs:
        raise UserError(
            f"{args.bundle} is from before there were options, and installs whole; leave out "
            "--options, or make another with --save-bundle"
        )
    return fitting.parse_choice(args.options, firmware.costs)


def _fitted(repl: Repl, firmware: bundle.Bundle, asked: tuple[str, ...] | None) -> bundle.Bundle:
    costs = firmware.costs
    if not costs:
        return firmware
    chosen = fitting.choose(fitting.usable_heap_kb(repl, costs), costs, asked)
    note(f"Options fitted: {', '.join(chosen.names) or 'none'}")
    for remark in chosen.remarks:
        note(remark)
    return firmware.fitted(chosen.names)


def _note_losses(stored: Ship | None, fault: str, ship: Ship) -> None:
    if stored:
        holdings.note_replaced(stored.given, ship.given)
    elif fault:
        note(f"The unit's settings cannot be read ({fault}), and are replaced")


def _own_ship(stored: Ship | None, fault: str, sets: list[str]) -> Ship:
    if not stored:
        why = f", and this release cannot read those it has ({fault})" if fault else ""
        raise UserError(f"the unit needs its ship's settings{why}; give --ship FILE")
    return holdings.changed(stored.given, parse_settings(sets))


def _test_quickly(unit: link.Link) -> None:
    board = board_of(unit)
    with output.progress("Testing", 1) as done:
        proof = prove(unit, board, quick=True, done=done) if can_prove(board) else None
    for line in wording.verdict_lines(proof):
        note(line)
    if proof and proof.wrong:
        raise UserError(wording.DO_NOT_USE)


def _save_bundle(args: argparse.Namespace) -> None:
    if args.ship or args.set or args.route or args.port:
        raise UserError(
            "a bundle holds only the firmware; give --ship, --route and --port when installing it"
        )
    if args.options is not None:
        raise UserError("a bundle holds every option; give --options when installing it")
    with output.replacing(args.save_bundle, [args.ssd1306, args.bundle, args.board]) as file:
        firmware = _firmware(args)
        bundle.write(firmware, file)
    note(f"{args.save_bundle} holds Pivotline {firmware.version} for the {firmware.board}")


def _firmware(args: argparse.Namespace) -> bundle.Bundle:
    board = load_board(args.board) if args.board else None
    if args.bundle:
        prepared = bundle.read(args.bundle)
        if board and board.name != prepared.board:
            raise UserError(
                f"{args.bundle} is for the {prepared.board}, not the {board.name}; make another "
                "with --save-bundle"
            )
        return prepared
    if not board:
        raise UserError("which board? Give --board pico or --board esp32, or a --bundle")
    return bundle.build(board, args.ssd1306)
