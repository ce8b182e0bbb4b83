"""Plays a voyage of `sailing.py`, or a log, through the whole unit, and judges its rows."""

import json
from datetime import datetime
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from pivotline.replay import Player
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_host.planning import load_route


class Played:
    def __init__(self, voyage, make_unit=Unit):
        ship = Ship(voyage.ship)
        self.unit, self.truth, self.rows = make_unit(ship), voyage.truth, []
        if voyage.route:
            with TemporaryDirectory() as folder:
                path = Path(folder, "route.csv")
                path.write_text(voyage.route)
                self.unit.load_route(BytesIO(load_route(path, ship)))
        player = Player(self.unit, lambda row: self.rows.append(json.loads(row)))
        start = None
        for line in voyage.lines:
            stamp, text = line.split(" ", 1)
            when = datetime.fromisoformat(stamp)
            start = start or when
            player.advance(round((when - start).total_seconds() * 1000))
            player.feed(text.encode())
        player.finish()

    def column(self, name, start=0, end=None):
        return [row[name] for row in self.rows[start:end]]

    def doubts(self, start=0, end=None):
        return set(self.column("doubt", start, end)) - {None}

    def share(self, test, start):
        pairs = list(zip(self.rows, self.truth, strict=True))[start:]
        return sum(bool(test(row, truth)) for row, truth in pairs) / len(pairs)

    def right(self, start, **tolerances):
        """The share of seconds in which each of these fields is shown, and near the truth."""

        def test(row, truth):
            return all(
                row[name] is not None and abs(row[name] - truth[name]) <= most
                for name, most in tolerances.items()
            )

        return self.share(test, start)

    def honest(self, start):
        """The share in which the pivot is inside its bar, or withheld, or marked as doubtful."""

        def test(row, truth):
            return row["pivot_m"] is None or row["doubt"] or _miss(row, truth) <= row["pivot_err_m"]

        return self.share(test, start)

    def covered(self, start):
        """The share in which it is shown, and inside its bar."""

        def test(row, truth):
            return row["pivot_m"] is not None and _miss(row, truth) <= row["pivot_err_m"]

        return self.share(test, start)

    def useful(self, start, widest_m):
        """The share in which it is shown with no doubt, inside a bar no wider than this."""

        def test(row, truth):
            shown = row["pivot_m"] is not None and not row["doubt"]
            return shown and _miss(row, truth) <= row["pivot_err_m"] <= widest_m

        return self.share(test, start)

    def first(self, name):
        """When this alert was first active."""
        return next((row["t"] for row in self.rows if name in row["alerts"]), float("inf"))

    def soundings(self):
        """The second and the name of each audible alert that began."""
        active = [set(alerts) - {"data-doubtful"} for alerts in self.column("alerts")]
        pairs = enumerate(zip([set(), *active], active, strict=False))
        return [(t, name) for t, (before, now) in pairs for name in sorted(now - before)]


def _miss(row, truth):
    pivot_m = truth[row["pivot_ref"]]
    return float("inf") if pivot_m is None else abs(row["pivot_m"] - pivot_m)
