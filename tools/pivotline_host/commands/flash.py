"""`pivotline flash`: the firmware and a ship's settings, on to a board that has MicroPython."""

import argparse
from pathlib import Path

from pivotline_host.boards import load_board
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.shipfile import add_ship_arguments, load_ship
from pivotline_host.files.text import note
from pivotline_host.install import bundle, installer
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import BoardPort, add_port_argument, find_board

EXAMPLE = "pivotline flash --board pico --ship ship.toml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--board", help="pico, esp32, or a board file of your own")
    add_ship_arguments(parser, required=False)
    parser.add_argument("--route", type=Path, metavar="FILE", help="a route to load as well")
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
    if not args.ship:
        raise UserError("the unit needs its ship's settings; give --ship FILE")
    ship = load_ship(args.ship, args.set)
    route = None
    if args.route:
        from pivotline_host.planning import load_route

        route = load_route(args.route, ship)
    firmware = _firmware(args)
    port = BoardPort(args.port or find_board())
    with output.progress("Installing", 1) as done:
        installer.install(port.name, firmware, ship, route, done)
    with output.progress("Waiting for the unit to start"):
        status = installer.await_unit(port)
    note(f"Pivotline {status['version']} is running on the {status['board']} at {port.name}")
    if status["route"] and not route:
        note("It has kept its route; 'pivotline config --clear-route' removes it")
    if status["fault"]:
        note(f"It shows a fault: {link.explain_fault(status['fault'])}")


def _save_bundle(args: argparse.Namespace) -> None:
    if args.ship or args.set or args.route or args.port:
        raise UserError(
            "a bundle holds only the firmware; give --ship, --route and --port when installing it"
        )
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
