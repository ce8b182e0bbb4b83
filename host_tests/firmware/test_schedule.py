import pytest

from pivotline.schedule import Schedule

WRAP_MS = 2**30
SELDOM_MS = 10**8


class Steps:
    """Makes steps that note each thing they do, and when."""

    def __init__(self):
        self.done = []

    def whole(self, name, period_ms=SELDOM_MS):
        return (lambda now_ms: self.done.append((name, now_ms))), period_ms

    def sliced(self, name, slices, period_ms=SELDOM_MS):
        def work(now_ms):
            for number in range(slices):
                if number:
                    now_ms = yield
                self.done.append((f"{name}{number}", now_ms))

        return work, period_ms

    def names(self):
        return " ".join(name for name, _ in self.done)


@pytest.fixture
def steps():
    return Steps()


def drain(schedule, now_ms):
    while schedule.tick(now_ms):
        pass


def test_every_step_is_due_at_first_and_a_tick_does_one(steps):
    schedule = Schedule([steps.whole("a"), steps.whole("b"), steps.whole("c")])
    assert [schedule.tick(now_ms) for now_ms in range(5)] == [True, True, True, False, False]
    assert steps.done == [("a", 0), ("b", 1), ("c", 2)]


@pytest.mark.parametrize("start_ms", [0, 12345, WRAP_MS - 1234])
def test_each_keeps_its_period(steps, start_ms):
    periods_ms = {"a": 100, "b": 330, "c": 1000}
    schedule = Schedule([steps.whole(*each) for each in periods_ms.items()])
    for t_ms in range(3001):
        drain(schedule, (start_ms + t_ms) % WRAP_MS)
    for name, period_ms in periods_ms.items():
        ran = [(now_ms - start_ms) % WRAP_MS for each, now_ms in steps.done if each == name]
        assert ran == list(range(0, 3001, period_ms))


def test_missed_periods_are_not_made_up(steps):
    schedule = Schedule([steps.whole("a", 100)])
    for now_ms in (0, 950, 1000, 1049, 1050):
        drain(schedule, now_ms)
    assert steps.done == [("a", 0), ("a", 950), ("a", 1050)]


def test_a_step_made_due_runs_once_and_its_period_starts_again(steps):
    schedule = Schedule([steps.whole("a", 100)])
    for now_ms in range(200):
        if now_ms == 30:
            schedule.due |= 1
        drain(schedule, now_ms)
    assert steps.done == [("a", 0), ("a", 30), ("a", 130)]


def test_each_slice_takes_a_tick_and_is_told_the_time(steps):
    schedule = Schedule([steps.sliced("a", 3), steps.sliced("b", 1)])
    assert [schedule.tick(now_ms) for now_ms in range(5, 10)] == [True] * 4 + [False]
    assert steps.done == [("a0", 5), ("a1", 6), ("a2", 7), ("b0", 8)]


def test_only_a_more_pressing_step_comes_between_slices(steps):
    schedule = Schedule([steps.whole("a"), steps.sliced("b", 3), steps.whole("c")])
    schedule.tick(0)
    schedule.tick(0)
    schedule.due |= 0b101
    drain(schedule, 1)
    assert steps.names() == "a b0 a b1 b2 c"


def test_a_step_that_falls_due_while_unfinished_ends_before_it_starts_again(steps):
    schedule = Schedule([steps.sliced("a", 3, 100)])
    schedule.tick(0)
    drain(schedule, 100)
    assert steps.names() == "a0 a1 a2 a0 a1 a2"


def test_an_abandoned_step_starts_again(steps):
    schedule = Schedule([steps.sliced("a", 3)])
    schedule.tick(0)
    schedule.abandon(0)
    drain(schedule, 1)
    assert steps.names() == "a0 a0 a1 a2"


def test_run_ends_what_was_begun_and_then_does_the_whole_step_afresh(steps):
    schedule = Schedule([steps.sliced("a", 2), steps.whole("b")])
    schedule.tick(0)
    schedule.run(0, 7)
    assert steps.done == [("a0", 0), ("a1", 7), ("a0", 7), ("a1", 7)]
    drain(schedule, 7)
    assert steps.names() == "a0 a1 a0 a1 b"
