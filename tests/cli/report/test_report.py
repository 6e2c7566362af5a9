"""The report in a real browser."""

import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

HOSTILE = "</script><img src=x onerror=alert(1)>$data"
LINES = f"""Order,Bin,Item,Qty
S1,A3-02,Nut,1
S1,A1-09,Bolt,2
S1,A2-02,Pin,3
S1,A1-09,Cap,4
S2,A5-05,{HOSTILE},1
S2,Z-99,Nut,1
"""


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None and not os.environ.get("CI"):
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(browser, tmp_path):
    page, trouble = browser.new_page(), []
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda asked: asked.url.startswith("file:") or trouble.append(asked.url))

    def open_it():
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_it
    page.close()
    assert not trouble


def locations(page):
    return page.locator("#chosen td.location").all_inner_texts()


def test_a_route_is_chosen_by_keyboard_and_compared_with_todays(solve_table, open_report):
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    assert page.inner_text("h1") == "25.0% less walking than picking as listed"
    assert (locations(page), page.locator("#chosen .stop").count()) == (["A1-09", "A1-09", "A3-02", "A2-02"], 3)
    page.get_by_label("Compare").press("Space")
    assert page.locator("#chosen figcaption b").all_inner_texts() == ["Proven shortest: 38.0", "Today, as listed: 62.0"]
    page.locator("#route").press("ArrowDown")
    assert locations(page) == ["A5-05"]
    assert "row 7" in page.inner_text("#faults")


def test_users_text_stays_text_and_fits_a_phone(solve_table, open_report):
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    page.set_viewport_size({"width": 360, "height": 700})
    page.get_by_label("Find").fill("onerror")
    assert (HOSTILE in page.inner_text("#chosen"), page.locator("img").count()) == (True, 0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_each_route_prints_on_its_own_page(solve_table, open_report):
    def pages():
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf()))

    solve_table(LINES, "--report", "report.html")
    page = open_report()
    assert pages() == 1
    page.evaluate("() => { window.print = () => {} }")
    page.get_by_text("Print 2 sheets").click()
    assert pages() == 2


def test_thousands_of_routes_keep_the_page_small_and_each_can_be_found(solve_table, open_report):
    solve_table("Order,Bin\n" + "".join(f"{i},A{i % 12 + 1}-01\n" for i in range(5000)), "--report", "report.html")
    page = open_report()
    assert page.evaluate("document.querySelectorAll('*').length") < 1000
    page.get_by_label("Find").fill("4321")
    assert (page.inner_text("#chosen h3"), locations(page)) == ("4321", ["A2-01"])


def test_carts_are_compared_with_arrival_order_and_their_sheets_name_the_totes(solve_table, open_report):
    solve_table("Order,Bin\nS1,A1-02\nS2,A9-05\nS3,A1-03\nS4,A9-06\n", "--cart-orders", 2, "--report", "report.html")
    page = open_report()
    assert [row.split("\t")[::2] for row in page.locator("#totals tbody tr").all_inner_texts()] == [
        ["One order at a time", "128.0"],
        ["Carts in arrival order", "128.0"],
        ["pickroute", "66.0"],
    ]
    page.get_by_label("Find").fill("s4")
    assert page.locator("#chosen tbody tr").last.inner_text().split() == ["2", "A9-06", "2", "S4", "5"]
