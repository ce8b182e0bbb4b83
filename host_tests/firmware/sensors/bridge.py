"""Sentences for the estimator's tests, and a way to play them second by second."""

import json
from math import pi

from host_tests.support import sentence
from pivotline import rows
from pivotline.nmea.intake import Intake
from pivotline.results import Results
from pivotline.schedule import finish
from pivotline.sensors.estimator import Estimator
from pivotline.settings.ship import Ship

KNOT = 1852 / 3600
LENGTH_M = 190.9
EXACT = {"alignment_error_deg": 0, "lag_error_s": 0}


class Bridge:
    """Bytes to rows, with nothing of the unit but the estimate and what follows from it."""

    def __init__(self, start_ms=0, **settings):
        self.ship = Ship({"length_m": LENGTH_M, "beam_m": 28, **settings})
        self.intake = Intake(self.ship)
        self.estimator = Estimator(self.intake.readings, self.ship)
        self.results = Results(self.intake)
        self.results.configure(self.ship)
        self.motion = self.results.motion = self.estimator.motion
        self.start_ms, self.t = start_ms, 0

    def run(self, seconds, *bodies):
        """Each body is text, or a function of the time that gives text or None. Gives the rows."""
        found = []
        for _ in range(seconds):
            now_ms = (self.start_ms + 1000 * self.t) % 2**30
            for body in bodies:
                if text := body(self.t) if callable(body) else body:
                    data = sentence(text)
                    self.intake.feed(data, len(data), 0, now_ms)
            self.intake.readings.expire(now_ms)
            finish(self.estimator.welcome())
            finish(self.estimator.update(now_ms))
            finish(self.estimator.vote(now_ms))
            self.results.motion.pivot_raw_m = self.estimator.raw_pivot()
            self.estimator.bound_sway()
            self.results.derive(self.ship)
            found.append(json.loads(rows.encode(self.t, self.results)))
            self.t += 1
        return found

    def last(self, seconds, *bodies):
        return self.run(seconds, *bodies)[-1]


def log(ground=(), water=()):
    """VBW from knots ahead, at the bow and at the stern; what is left out is empty."""
    forward, aft = [], []
    for speeds in (water, ground):
        ahead, bow, stern = [f"{speed:.2f}" for speed in speeds] + [""] * (3 - len(speeds))
        forward.append(f"{ahead},{bow},{'A' if ahead else 'V'}")
        aft.append(f"{stern},{'A' if stern else 'V'}")
    return ",".join(["VDVBW", *forward, *aft])


def rot(deg_min, talker="TI"):
    return f"{talker}ROT,{deg_min:.2f},A"


def hdt(degrees, talker="HE"):
    return f"{talker}HDT,{round(degrees, 2) % 360:.2f},T"


def swinging(deg_min, start=350):
    return lambda t: hdt(start + deg_min * t / 60)


def vtg(course, knots, talker="GP"):
    return f"{talker}VTG,{round(course, 2) % 360:.2f},T,,M,{knots:.2f},N,,K,A"


def vdr(set_deg, knots):
    return f"IIVDR,{set_deg:.1f},T,,M,{knots:.2f},N"


def rate_deg_min(bow_kn, stern_kn, length_m=LENGTH_M):
    return (bow_kn - stern_kn) * KNOT / length_m * 180 / pi * 60


def column(found, name):
    return [row[name] for row in found]


TURN = (6, 0.5, -2.5)  # a worked example, whose pivot is 63.6 m forward
RATE = rate_deg_min(*TURN[1:])
