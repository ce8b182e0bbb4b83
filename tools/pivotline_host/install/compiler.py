"""Compiles source for a board."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from subprocess import PIPE, STDOUT

import mpy_cross

from pivotline.hardware import FUNCTION_NAMES, PARTS
from pivotline_host.errors import UserError
from pivotline_host.install.packing import pack
from pivotline_host.install.shortening import Shortened


def compile_linked(linked: Shortened, arch: str) -> dict[str, bytes]:
    """By path on the board, with the list from which a unit puts names back in its fault log."""
    lines = (
        f"{module} {short} {name}\n"
        for module, names in linked.functions.items()
        for short, name in names.items()
    )
    return compile_modules(linked.sources, arch) | {FUNCTION_NAMES: "".join(lines).encode()}


def compile_modules(sources: Mapping[str, str | bytes], arch: str) -> dict[str, bytes]:
    """From source by module name to .mpy by path on the board."""
    files = {}
    for module, source in sources.items():
        text = source.encode() if isinstance(source, str) else source
        # A traceback gives the module's name for its file's, since the board has that already.
        compiled = compile_source(text, arch, module, lasting=not module.startswith(PARTS))
        files[f"/lib/{module.replace('.', '/')}.mpy"] = compiled
    return files


def compile_source(source: bytes, arch: str, name: str, lasting: bool = False) -> bytes:
    """The .mpy of one module. `name` is what a traceback will call it."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "module.py").write_bytes(source)
        # -O3 leaves out line numbers, which would take 5 KB of heap and match no file once linked.
        options = ("-O3", f"-march={arch}", "-s", name, "module.py")
        process = mpy_cross.run(*options, cwd=folder, stdout=PIPE, stderr=STDOUT)
        complaint = process.communicate()[0].decode(errors="replace")
        # For an ESP32 branch that is out of reach, it prints ERROR and writes wrong code.
        if process.returncode or "ERROR" in complaint:
            cause = " ".join((complaint.partition("\n")[2] or complaint).split())
            raise UserError(f"{name} does not compile ({cause}); check the file")
        return pack(Path(folder, "module.mpy").read_bytes(), lasting)
