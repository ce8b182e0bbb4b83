import gc
from copy import deepcopy
from functools import cache

import pytest
from hypothesis import settings

from pivotline_host.cli import main
from pivotline_host.install import bundle, linker, symbols
from pivotline_host.resources import FIRMWARE_PACKAGE

pytest_plugins = ["host_tests.fake_board"]

# The same examples on every run, and no deadline: speed belongs to the benchmark.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


def pytest_collection_finish():
    """What is loaded by now stays to the end, so no collection of garbage need go through it."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _link_each_program_once():
    """Linking takes seconds, and many tests ask for the same program with the same firmware."""
    link, remembered = linker.link, cache(linker.link)

    def link_once(program, entries=(), start=None):
        if symbols.FIRMWARE_PACKAGE != FIRMWARE_PACKAGE:  # a test's own, which it may rewrite
            return link(program, entries, start)
        return deepcopy(remembered(program, tuple(entries), start))

    with pytest.MonkeyPatch.context() as patch:
        for module in (linker, bundle):
            patch.setattr(module, "link", link_once)
        yield


@pytest.fixture
def pivotline(capsys):
    """Run the command in this process; gives (exit status, standard output, standard error)."""

    def run(*argv):
        try:
            status = main([str(arg) for arg in argv])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
