import pytest

from pivotline_dev.trials.port_call import WITH_A_LOG, mistakes, sail
from pivotline_dev.trials.port_call.harbour import Harbour


@pytest.fixture(scope="module")
def call():
    harbour = Harbour(120, 12, hand=-1)
    return sail(harbour, WITH_A_LOG, list(mistakes(harbour)))


def test_a_port_call_sounds_only_for_its_wheel_overs_and_warns_of_each_mistake(call):
    assert [name for _, name in call.soundings] == ["wheel-over"] * 3
    assert len(call.outcomes) > 25
    assert min(outcome.notice_s for outcome in call.outcomes) >= 20
    late = [outcome.spare_s for outcome in call.outcomes if outcome.spare_s < 0]
    assert len(late) <= 4  # the manual tells of these few
    assert min(late, default=0) >= -4
