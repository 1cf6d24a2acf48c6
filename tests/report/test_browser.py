"""`--report`, in headless Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver

from exact_remtor import RemtorWarning
from exact_remtor.report import details
from tests.report.support import CASES, FLAWED_RESULT, OBJECTIVES, VARIABLES, long_ranking, stopped_ranking

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --window-size=1200,1400"""


@pytest.fixture(scope="module")
def chromium():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert binary and driver, "these tests need chromium and chromedriver"
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in FLAGS.split() + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


class Reader:
    def __init__(self, browser):
        self.browser = browser

    def open(self, path="a.html"):
        self.browser.get(Path(path).resolve().as_uri())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def text(self, selector):
        return self.all(selector)[0].text

    def column(self, number):
        cells = f"#listing tr[aria-expanded] td:nth-child({number})"
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(c => c.textContent)", cells
        )

    def click(self, selector, position=0):
        self.all(selector)[position].click()


@pytest.fixture
def reader(chromium):
    """Afterwards: the page must have fetched nothing, and logged no error."""
    yield Reader(chromium)
    assert chromium.execute_script("return performance.getEntriesByType('resource')") == []
    assert chromium.get_log("browser") == []


def test_the_market_page(command, reader):
    assert command("rank", "example:market", "--report", "a.html").code == 0
    reader.open()
    assert "2 points tie for first place" in reader.text("#recommendation")
    assert reader.all("#plot img")[0].get_property("naturalWidth") > 0
    assert reader.column(4) == ["1", "1", "2 - √3", "3 - 2√2"]
    reader.click("th button", 3)
    assert reader.column(5) == ["≈17.16%", "≈26.79%", "100%", "100%"]
    reader.click("th button", 1)
    reader.click("th button", 1)
    assert reader.column(2) == ["11", "9", "7", "4"]
    reader.click("tr[aria-expanded]", 1)
    assert "in utility_A: raise A_g4 from 1 to 1.172; lower A_g3 from 2 to 1.656" in reader.text(".details")


def test_a_click_on_the_plot_opens_that_point(command, reader):
    command("rank", "example:transportation", "--report", "a.html")
    reader.open()
    reader.click("tr[aria-expanded]", 3)
    marker, plot = (reader.all(name)[0].rect for name in ("#marker", "#plot"))
    x, y = (
        marker[key] + marker[size] / 2 - plot[key] - plot[size] / 2
        for key, size in (("x", "width"), ("y", "height"))
    )
    assert x < 0 and y < 0  # (143, 265) is at the upper left.
    reader.click("tr[aria-expanded]", 0)
    webdriver.ActionChains(reader.browser).move_to_element_with_offset(
        reader.all("#plot")[0], x, y
    ).click().perform()
    assert "cost=143, deterioration=265" in reader.text(".details")


def test_names_stay_text(command, reader):
    command("rank", "names", "--report", "a.html")
    reader.open()
    reader.click("tr[aria-expanded]")
    assert reader.browser.title == "Ranking for names.json"
    assert [len(reader.all(tag)) for tag in ("img", "b", "script")] == [1, 0, 2]
    assert OBJECTIVES[0] in reader.text("thead")
    assert all(VARIABLES[1] in reader.text(part) for part in ("#recommendation", "tbody", ".details"))


def test_5000_points(tmp_path, reader, monkeypatch):
    monkeypatch.setattr(details, "RIVALS_SECONDS", 0)
    with pytest.warns(RemtorWarning, match="no rival for the last 5,000 rows"):
        long_ranking(5000).to_html(tmp_path / "a.html")
    reader.open(tmp_path / "a.html")
    assert len(reader.all("*")) < 1000
    reader.click("#next")
    assert reader.text("#position") == "Rows 51 to 100 of 5000"
    reader.click("th button", 1)
    reader.click("th button", 1)
    assert reader.column(2)[:2] == ["≈1", "≈1"]
    assert reader.column(1)[:2] == ["5000", "4999"]
    reader.all("#filter")[0].send_keys("x1=4321")
    assert reader.column(1) == ["4321"]
    reader.click("tr[aria-expanded]")
    assert "δmax = 1/4322" in reader.text(".details")
    assert "With --all, the report finds every one" in reader.text(".details")


@pytest.mark.parametrize("width", [1200, 800, 400])
def test_no_column_is_clipped(command, reader, width):
    command("rank", CASES / "five.csv", "--report", "a.html")
    size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    reader.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    reader.open()
    reader.click("tr[aria-expanded]", 1)
    edges = reader.browser.execute_script(
        "return [...document.querySelectorAll('td, th')].map(c => c.getBoundingClientRect().right)"
    )
    reader.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width / 2 < max(edges) <= width
    assert "(long)" in reader.column(7)
    assert "(long) stands for an exact δmax" in reader.text("#listing")


def test_points_that_share_an_outcome_keep_their_own_details(command, reader):
    command("rank", "twins", "--report", "a.html")
    reader.open()
    for row, variables in enumerate(reader.column(8)):
        reader.click("tr[aria-expanded]", row)
        assert reader.text(".details").endswith(variables)
    assert reader.column(2) == ["1", "1", "2", "2"]


def test_a_stopped_run(tmp_path, reader):
    stopped_ranking().to_html(tmp_path / "a.html")
    reader.open(tmp_path / "a.html")
    assert reader.text("#summary").splitlines()[1].startswith("INCOMPLETE")
    reader.click("th button", 3)
    assert reader.column(4) == ["≈17.16%", "≈26.79%", "0% to ∞", "66.66% to 133.4%"]


def test_a_model_without_points(command, reader):
    command("rank", "infeasible", "--report", "a.html")
    reader.open()
    assert "row budget <= -1" in reader.text("#summary")
    assert not any(part.is_displayed() for part in reader.all("figure, #listing"))


def test_a_validation(command, reader):
    Path("result.csv").write_text(FLAWED_RESULT)
    assert command("validate", "example:transportation", "result.csv", "--report", "a.html").code == 1
    reader.open()
    assert reader.text("#summary").splitlines()[1].startswith("WRONG: 2 findings")
    assert reader.column(1) == ["dominated", "missing"]
    reader.click("tr[aria-expanded]", 1)
    assert "(156, 200)" in reader.text(".details")
    assert reader.all("#marker")[0].get_attribute("d")
