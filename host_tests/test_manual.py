"""The README and the docs, run as written against a wheel installed away from the checkout.

A fenced block that opens with `sh` is run, a page's blocks in order, in an empty folder. One with
`title="NAME"` is first saved under that name. `sh hardware` needs a board, so its commands are
only parsed. `sh checkout` needs the checkout: CI runs those itself, and here make must know them.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from host_tests.support import ROOT
from pivotline_host import cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def name(path):
    return path.relative_to(ROOT).as_posix()


each_page = pytest.mark.parametrize("page", PAGES, ids=name)


def blocks(page):
    return FENCE.findall(page.read_text(encoding="utf-8"))


def commands(page, kind):
    for opening, text in blocks(page):
        if opening == kind:
            lines = text.replace("\\\n", " ").splitlines()
            yield from filter(None, (shlex.split(line, comments=True) for line in lines))


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment of someone who has the wheel and its dependencies, but not the checkout."""
    home = tmp_path_factory.mktemp("installed")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", home]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv.create(home / "venv")
    python = home / "venv" / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index"]
    subprocess.run([*pip, *home.glob("*.whl")], check=True, capture_output=True)
    # A folder named in a .pth file lends its packages, but not its own link to the checkout.
    packages = next(home.glob("venv/lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    path = (str(python.parent), os.environ["PATH"], sysconfig.get_path("scripts"))
    env = {**os.environ, "PATH": os.pathsep.join(path), "PYTHONPATH": ""}
    where = [python, "-c", "from pivotline_host import resources as r; print(r.BOARDS)"]
    assert home in Path(subprocess.check_output(where, env=env, cwd=home, text=True)).parents
    return env


@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page, "sh"))], ids=name)
def test_commands_run_as_written(page, installed, tmp_path):
    for opening, text in blocks(page):
        if title := re.search(r'title="([^"]+)"', opening):
            (tmp_path / title[1]).write_text(text, encoding="utf-8")
        elif opening == "sh":
            done = subprocess.run(
                ["bash", "-eu", "-c", text],
                cwd=tmp_path,
                env=installed,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
            )
            assert (done.returncode, "Traceback" in done.stderr) == (0, False), text + done.stderr


@each_page
def test_commands_that_cannot_run_here_are_real(page):
    kinds = {opening for opening, _ in blocks(page) if opening.startswith(("sh", "bash"))}
    assert kinds <= {"sh", "sh hardware", "sh checkout"}
    for words in (*commands(page, "sh hardware"), *commands(page, "sh checkout")):
        if words[0] == "pivotline":
            end = next((n for n, word in enumerate(words) if word in ("|", ">")), None)
            assert callable(cli.parse(words[1:end]).run)
        elif words[0] == "make":
            subprocess.run(["make", "-n", *words[1:]], cwd=ROOT, check=True, capture_output=True)


@each_page
def test_links_lead_somewhere(page):
    prose = FENCE.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    for picture in re.findall(r'<img src="([^"]+)"', prose):
        assert (page.parent / picture).exists(), picture


def test_the_pages_that_the_source_cites_exist():
    cited = {
        (name(source), page.decode())
        for folder in ("firmware", "tools", "boards")
        for source in (ROOT / folder).rglob("*")
        if source.is_file() and "__pycache__" not in source.parts
        for page in re.findall(rb"\bdocs/[\w/-]+\.md\b", source.read_bytes())
    }
    assert cited
    assert sorted((source, page) for source, page in cited if not (ROOT / page).is_file()) == []


def test_the_example_of_the_public_modules_gives_a_row(capsys):
    (example,) = (text for kind, text in blocks(ROOT / "docs/architecture.md") if kind == "python")
    exec(example, {})
    # By similar triangles, 0.5 kn at the bow and -1.5 kn at the stern of 100 m.
    assert json.loads(capsys.readouterr().out)["pivot_raw_m"] == 25


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [name(page) for page in PAGES[1:] if f"({name(page)})" not in readme] == []
