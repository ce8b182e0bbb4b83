"""The unit in real time: feeds that misbehave, a log's pace, and the buttons' contacts."""

import queue
import random
import threading

import pytest

from host_tests.support import sentence, vbw
from host_tests.tools.live.rig import PIVOT_M, SHIP, TURNING, Rig, until
from pivotline_dev.held_time import Clock
from pivotline_host.live.contacts import Contacts
from pivotline_host.live.feed import Feed
from pivotline_host.live.sources import PlayedLog, Wired
from pivotline_host.live.spool import Spool
from pivotline_host.live.wires import Wire
from pivotline_host.logs import open_log
from pivotline_host.runtimes.cpython import CPython

FIGURES = ("pivot_m", "band_m", "surge_kn", "rot_deg_min")


class Scripted(Wire):
    name = "wire"

    def __init__(self):
        self._script, self._reading = queue.Queue(), False

    def say(self, *chunks):
        """Returns once the listener has dealt with them all."""
        for chunk in chunks:
            self._script.put(chunk)
        self._script.join()

    def open(self):
        pass

    close = open

    def read(self):
        if self._reading:
            self._script.task_done()
        self._reading = True
        chunk = self._script.get()
        if isinstance(chunk, Exception):
            raise chunk
        return chunk


def wired(count=1, ship=SHIP):
    clock, wires = Clock(), [Scripted() for _ in range(count)]
    return Rig(Wired([Feed(wire, clock) for wire in wires], clock), clock, ship), *wires


def talk(rig, wire, seconds, *chunks):
    for _ in range(seconds):
        wire.say(*chunks)
        row = rig.run(1)
    return row


def test_silence_shows_as_lost_when_it_would_in_a_replay():
    rig, wire = wired()
    assert talk(rig, wire, 10, TURNING)["pivot_m"] == pytest.approx(PIVOT_M, abs=1)
    figures = rig.sight.pixels
    row = rig.run(25)
    assert [row[name] for name in FIGURES] == [None] * 4
    assert rig.sight.pixels != figures
    assert rig.sight.trouble.startswith("wire: no sentences")
    assert talk(rig, wire, 10, TURNING)["pivot_m"] == pytest.approx(PIVOT_M, abs=1)

    records = [(1000 * t, TURNING) for t in (*range(10), *range(35, 45))]
    replayed = [second.row["status"] for second in CPython(SHIP).play(records)]
    assert [row["status"] for row in rig.rows] == replayed
    assert [row["t"] for row in rig.rows] == list(range(45))


def test_rubbish_between_sentences_is_harmless_and_alone_is_lost():
    rig, wire = wired()
    rubbish = random.Random(1).randbytes(3000)
    assert talk(rig, wire, 8, rubbish, TURNING)["pivot_m"] == pytest.approx(PIVOT_M, abs=1)
    assert talk(rig, wire, 12, rubbish)["status"] == "lost"


def test_a_flood_is_cut_to_its_newest_part():
    rig, wire = wired()
    stale = sentence(vbw(12, 0, 0)) * 100
    wire.say(*[stale] * 2000, TURNING)
    row = rig.run(1)
    assert rig.session.unit.results.ports[0].bytes < 70_000 < 2000 * len(stale)
    assert row["surge_kn"] == pytest.approx(6)
    assert "some is dropped" in rig.sight.trouble
    talk(rig, wire, 4, TURNING)
    assert not rig.sight.trouble


def test_half_a_sentence_is_not_joined_to_what_follows_a_break():
    rig, wire = wired(ship=SHIP.changed({"require_checksum": False}))
    wire.say(b"$HEHDT,1")
    threading.Thread(target=wire.say, args=(OSError("gone"), b"0.0,T\r\n" + TURNING)).start()
    port = rig.session.unit.results.ports[0]
    until(lambda: rig.run(1) and port.good)
    assert (port.good, port.bad) == (1, 1)


def test_a_computer_that_slept_wakes_with_no_figure():
    rig, wire = wired()
    talk(rig, wire, 8, TURNING)
    rig.clock.now_s += 2 * 3600
    row = rig.run(1)
    assert (row["t"], row["status"], row["pivot_m"]) == (7208, "lost", None)


def test_two_feeds_are_the_unit_s_two_inputs():
    rig, log, gyro = wired(2)
    for _ in range(3):
        log.say(TURNING[:20])
        gyro.say(sentence("HEHDT,10.0,T"))
        row = talk(rig, log, 1, TURNING[20:])
    assert [port.good for port in rig.session.unit.results.ports] == [3, 3, 0]
    assert row["surge_kn"] == pytest.approx(6)


@pytest.fixture
def log(tmp_path):
    lines = (b"2025-03-04T10:%02d:%02d.000Z " % divmod(t, 60) + TURNING for t in range(200))
    (tmp_path / "turn.log").write_bytes(b"".join(lines))
    return open_log(tmp_path / "turn.log")


def test_a_log_is_sped_up_but_a_press_is_not(log):
    rig = Rig(PlayedLog(log, 10))
    assert rig.run(2)["t"] == 19
    rig.session.contacts.hold(["page"])
    assert rig.run(0.5)["t"] == 20
    rig.session.contacts.hold([])
    rig.run(0.25)
    assert rig.sight.page != "home", "half a second turns the page, and five would not"
    assert rig.run(3)["t"] > 40


def test_quick_presses_all_count_and_a_forgotten_hold_comes_up():
    clock = Clock()
    contacts = Contacts(clock)
    contacts.tap("page")
    contacts.tap("page")
    contacts.hold(["plus"], most_s=2)
    contacts.tap("minus")
    assert list(iter(contacts.next_level, None)) == [1, 0, 1, 0, 4, 6, 4]
    clock.now_s = 2.1
    assert list(iter(contacts.next_level, None)) == [0]
    for _ in range(1000):
        contacts.tap("plus")
        contacts.hold(["minus"])
        contacts.hold([])
    levels = list(iter(contacts.next_level, None))
    assert (len(levels) < 40, levels[-1]) == (True, 0)


def test_a_stalled_reader_loses_the_oldest_rows_and_holds_nothing_up():
    written, stalled, reading = [], threading.Event(), threading.Event()
    spool = Spool(lambda item: (stalled.set(), reading.wait(), written.append(item)), most=3)
    spool.put(0)
    stalled.wait()
    for item in range(1, 10):
        spool.put(item)
    reading.set()
    spool.finish()
    assert (written, spool.dropped) == ([0, 7, 8, 9], 6)
