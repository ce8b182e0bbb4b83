"""`pivotline replay` on this computer, start-up included."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from pivotline_dev.bench import voyage
from pivotline_dev.bench.figure import Figure
from pivotline_dev.trials import long_route
from pivotline_host.files.shipfile import settings_text
from pivotline_host.logs import Record, open_log

_SIMULATED_S = 1200
_STRAY_MB = 0.5  # what two runs on one log may differ by
_EPOCH_MS = 1_700_000_000_000
# ru_maxrss counts what the parent held when it forked, so a small parent stands in between.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (1024 if sys.platform == "darwin" else 1))
"""


def replay() -> Iterator[Figure]:
    log = os.environ.get("LOG")
    records = list(open_log(log) if log else long_route.feed(_SIMULATED_S, ship=voyage.SHIP))
    cpu_s, once_kb = _replay(records, 1)
    _, tenfold_kb = _replay(records, 10)
    what = f"Host replay, {'recorded' if log else 'simulated'} feed"
    yield Figure(what, round(records[-1][0] / 1000 / cpu_s), "times life", at_least=500)
    yield Figure("  memory", once_kb / 1024, "MB")
    most_mb = round(once_kb / 1024 + _STRAY_MB, 1)
    yield Figure("  memory for ten times the log", tenfold_kb / 1024, "MB", at_most=most_mb)


def _replay(records: list[Record], times: int) -> tuple[float, float]:
    """Seconds of processor time, and the most memory in kilobytes."""
    with TemporaryDirectory() as folder:
        log, ship = Path(folder, "feed.log"), Path(folder, "ship.toml")
        ship.write_text(settings_text(voyage.SHIP.given))
        with log.open("wb") as file:
            for lap in range(times):
                start_ms = _EPOCH_MS + lap * (records[-1][0] + 1000)
                file.writelines(b"%d;N;%s" % (start_ms + t_ms, data) for t_ms, data in records)
        command = ["-m", "pivotline_host", "replay", str(log), f"--ship={ship}", "--format=csv"]
        printed = subprocess.check_output(
            [sys.executable, "-c", _MEASURE, sys.executable, *command]
        )
    cpu_s, memory_kb = map(float, printed.split())
    return cpu_s, memory_kb
