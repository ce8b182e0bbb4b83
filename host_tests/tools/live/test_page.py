"""The live page in headless Chromium, and who else its server will listen to."""

import json
import re
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from host_tests.tools.live.rig import Rig, until
from pivotline_host.face.buffers import OLED_COLOUR, screen_image
from pivotline_host.live import web
from pivotline_host.live.simulator import Simulator
from pivotline_host.simulation import fitted_out

NAME = "</script><img src=x> $title"
SHIP = fitted_out(60.0, {"name": NAME, "lane_m": 200})
# On a loaded machine an answer can be seconds late, so the test says when time is up.
HELD_TIMEOUTS = """
  const waits = [];
  AbortSignal.timeout = () => waits[waits.push(new AbortController()) - 1].signal;
  window.timeOut = () => waits.forEach((wait) => wait.abort());
  Date.now = () => 0;
"""
PIXELS_OF = """([id, [red, green, blue]]) => {
  const canvas = document.getElementById(id);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((r, at) => !(at % 4) && r == red && data[at + 1] == green &&
    data[at + 2] == blue).length;
}"""
IS_BLANK = """(id) => {
  const canvas = document.getElementById(id);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return !data.some(Boolean);
}"""


@pytest.fixture
def rig(monkeypatch):
    monkeypatch.setattr(web, "_LONGEST_WAIT_S", 60)
    rig = Rig(Simulator(SHIP, None), ship=SHIP)
    with rig.served() as rig.url:
        yield rig


def test_a_cadet_turns_her_answers_a_warning_and_widens_the_lane(rig, browser):
    page, errors = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.on("pageerror", lambda error: errors.append(error))
    simulator, results = rig.session.source, rig.session.unit.results

    def order(name, value):
        (page.select_option if isinstance(value, str) else page.fill)(f"#{name}", str(value))
        until(lambda: simulator.orders[name] == value)

    def press(button, seconds=0.0):
        """The unit's time stands still until the press has arrived, however slow the browser."""
        contacts = rig.session.contacts
        if seconds:
            page.hover(button)
            page.mouse.down()
            until(contacts.in_use)
            rig.run(seconds)
            with page.expect_response(lambda answer: answer.request.post_data == '{"hold":[]}'):
                page.mouse.up()
        else:
            with page.expect_response("**/act"):
                page.locator(button).press("Enter")
        rig.run(1)

    def shown(row):
        page.locator("#now", has_text=f"t = {row['t']} s").wait_for()
        return page.inner_text("#figures") + page.inner_text("#now")

    page.add_init_script(HELD_TIMEOUTS)
    page.goto(rig.url)
    assert (page.inner_text("h1"), page.locator("img").count()) == (NAME, 0)
    assert "Not turning" in shown(rig.run(10))

    order("rudder_deg", 35)
    order("speed", 20)
    rig.run(5)
    order("speed", 1)
    words = shown(rig.run(1))
    pivot_m = float(re.search(r"([\d.]+) m fwd", words)[1])
    assert pivot_m == pytest.approx(simulator.model.truth.pivot_m, abs=3)
    assert re.search(r"\d °/min stbd", words)
    lit = screen_image(rig.sight.pixels).convert("L").histogram()[255]
    until(lambda: page.evaluate(PIXELS_OF, ["face", OLED_COLOUR]) in (9 * lit, 16 * lit))
    # The hull that was drawn ahead of her is where she has since got to.
    then, now = page.evaluate("[chart.places.at(-31).predicted, chart.places.at(-1)]")
    assert (then["east"], then["north"]) == pytest.approx((now["east"], now["north"]), abs=15)
    assert then["heading"] == pytest.approx(now["heading"], abs=0.15)

    assert not results.alerts
    order("log", "silent")
    order("receiver", "silent")
    until(lambda: rig.run(0.125) and rig.session.unit.panel.buzzer)
    page.locator("#buzzer.sounding").wait_for()
    words = shown(rig.run(1))
    assert ("Data lost" in words, "m fwd" in words) == (True, False)
    assert (results.alerts[0].name, results.alerts[0].state) == ("data-lost", "V")
    press("#page")
    assert (results.alerts[0].name, results.alerts[0].state) == ("data-lost", "A")
    order("log", "working")
    order("receiver", "working")
    assert rig.run(20)["alerts"] == []

    for _ in rig.session.unit.panel.pages:
        if rig.session.unit.panel.page_name != "lane":
            press("#page")
    page.locator("#face[data-page=lane]").wait_for()
    for button, seconds in (("#plus", 0), ("#plus", 1.75), ("#page", 0)):
        press(button, seconds)
    assert results.ship.lane_m >= 210, "a held button repeats"
    assert f"lane {results.ship.lane_m:g} m" in shown(rig.run(1))
    press("#page", 1.25)
    page.locator("#face[data-page=home]").wait_for()

    for width in (820, 390):
        page.set_viewport_size({"width": width, "height": 1180})
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.evaluate("timeOut()")
    page.locator("#gone").wait_for()
    assert page.inner_text("#figures") + page.inner_text("#now") == ""
    assert page.evaluate(f"['face', 'plan'].every({IS_BLANK})")
    assert page.is_disabled("#page")
    assert "m fwd" in shown(rig.run(1))
    assert errors == []


def test_a_unit_that_has_hung_gives_no_news(monkeypatch):
    monkeypatch.setattr(web, "_LONGEST_WAIT_S", 0)
    rig = Rig(Simulator(SHIP, None), ship=SHIP)
    page = web.LivePage(rig.session)
    rig.run(3.5)
    news = page.news(-1, 1)
    assert [row["t"] for row in news["rows"]] == [2, 3]
    assert page.news(news["number"], 3) is None


def ask(rig, method, path, body=None, **headers):
    connection = HTTPConnection(urlsplit(rig.url).netloc)
    connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
    answer = connection.getresponse()
    text = answer.read().decode()
    connection.close()
    return answer.status, text


def test_presses_are_taken_only_from_its_own_page(rig):
    token = re.search(r'"token":"(.*?)"', ask(rig, "GET", "/")[1])[1]
    own, tap = {"Origin": rig.url[:-1], "Pivotline_Token": token}, json.dumps({"tap": "page"})
    # These names are only words in a header: every request goes to the test's own server.
    for headers in (
        {},
        {"Pivotline_Token": token},
        own | {"Pivotline_Token": "é"},
        own | {"Origin": "http://elsewhere.invalid"},
        own | {"Origin": "http://elsewhere.invalid", "Host": "elsewhere.invalid"},
    ):
        assert ask(rig, "POST", "/act", tap, **headers)[0] == 403
    assert ask(rig, "GET", "/", Host="elsewhere.invalid")[0] == 403
    for body in ("", "{", "[" * 4000, '{"tap":[]}', '{"hold":["x"]}', '{"orders":{"speed":NaN}}'):
        assert ask(rig, "POST", "/act", body, **own)[0] == 400
    assert not rig.session.contacts.in_use()
    assert ask(rig, "POST", "/act", tap, **own)[0] == 200
    assert rig.session.contacts.in_use()
