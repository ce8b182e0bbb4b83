import pytest

from pivotline_dev.browser import chromium, find_chromium


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        pytest.skip("no chromium on PATH, so no page was opened")
    with chromium() as browser:
        yield browser
