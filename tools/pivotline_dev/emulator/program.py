"""Runs a program on the emulated Pico, linked with the firmware."""

from collections.abc import Mapping
from pathlib import Path

from pivotline_dev.emulator.pico import Pico
from pivotline_host.install.compiler import compile_linked
from pivotline_host.install.linker import link
from pivotline_host.install.symbols import PROGRAM


def run_program(uf2: Path, program: Path, files: Mapping[str, bytes]) -> str:
    """What it printed. `files` are put in the Pico's flash beside it."""
    return Pico(uf2, {**files, **linked_program(program)}).execute(f"import {PROGRAM}")


def linked_program(program: Path) -> dict[str, bytes]:
    """Its files for a Pico, where importing PROGRAM runs it."""
    return compile_linked(link(program.read_text(encoding="utf-8")), "armv6m")
