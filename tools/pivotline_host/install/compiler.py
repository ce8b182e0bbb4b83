"""Compiles source for a board."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from subprocess import PIPE, STDOUT

import mpy_cross

from pivotline.hardware import FUNCTION_NAMES, PARTS
from pivotline_host.errors import UserError
from pivotline_host.install.packing import keywords_in, pack
from pivotline_host.install.shortening import Shortened


def compile_linked(linked: Shortened, arch: str) -> dict[str, bytes]:
    """By path on the board, with the list from which a unit puts names back in its fault log."""
    lines = (
        f"{module} {short} {name}\n"
        for module, names in linked.functions.items()
        for short, name in names.items()
    )
    files = compile_modules(linked.sources, arch, whole=True)
    return files | {FUNCTION_NAMES: "".join(lines).encode()}


def compile_modules(
    sources: Mapping[str, str | bytes], arch: str, whole: bool = False
) -> dict[str, bytes]:
    """From source by module name to .mpy by path on the board.

    If they are the `whole` program, other code may call them only by position.
    """
    compiled = {}
    for module, source in sources.items():
        text = source.encode() if isinstance(source, str) else source
        # A traceback gives the module's name for its file's, since the board has that already.
        compiled[module] = _compile(text, arch, module)
    keywords = set().union(*map(keywords_in, compiled.values())) if whole else None
    return {
        f"/lib/{module.replace('.', '/')}.mpy": pack(data, not module.startswith(PARTS), keywords)
        for module, data in compiled.items()
    }


def compile_source(source: bytes, arch: str, name: str, lasting: bool = False) -> bytes:
    """The .mpy of one module. `name` is what a traceback will call it."""
    return pack(_compile(source, arch, name), lasting)


def _compile(source: bytes, arch: str, name: str) -> bytes:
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
        return Path(folder, "module.mpy").read_bytes()
