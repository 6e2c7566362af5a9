"""The report in a real browser."""

import math
import re
from datetime import date
from itertools import combinations
from pathlib import Path

import pypdfium2
import pytest
import zxingcpp

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "</script><img src=x onerror=alert(1)>$data"
LINES = f"""Order,Bin,Item,Qty
S1,A3-02,Nut,1
S1,A1-09,Bolt,2
S1,A2-02,Pin,3
S1,A1-09,Cap,4
S2,A5-05,{HOSTILE},1
S2,Z-99,Nut,1
"""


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


def printed(page, button=None, paper="A4"):
    if button:
        page.evaluate("() => { window.print = () => {} }")
        page.get_by_text(button).click()
    return list(pypdfium2.PdfDocument(page.pdf(format=paper)))


def text_of(page):
    return " ".join(page.get_textpage().get_text_range().split())


def scanned(page):
    """At 300 dots an inch, as an office printer gives it."""
    return {found.text for found in zxingcpp.read_barcodes(page.render(300 / 72, grayscale=True).to_numpy())}


def locations(page):
    return page.locator("#chosen td.location").all_inner_texts()


def test_a_route_is_chosen_by_keyboard_and_compared_with_todays(solve_table, open_report):
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    assert page.inner_text("#headline") == "Nothing saved against one order at a time, walked in bin order"
    assert (locations(page), page.locator("#chosen .stop").count()) == (["A1-09", "A1-09", "A3-02", "A2-02"], 3)
    page.get_by_label("Compare").press("Space")
    assert page.locator("#chosen figcaption b").all_inner_texts() == [
        "Proven shortest: 38.0",
        "The same picks in bin order: 38.0",
    ]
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
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    first, summary, sheet = map(text_of, printed(page))
    assert ("Nothing saved" in summary, sheet.startswith("S1")) == (True, True)
    assert [text_of(each)[:2] for each in printed(page, "Print this sheet")] == ["S1"]
    assert [text_of(each)[:2] for each in printed(page, "Print 2 sheets")] == ["S1", "S2"]
    assert [text_of(each) for each in printed(page, "Print the summary")] == [first, summary]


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
        ["Carts in arrival order, walked in bin order", "128.0"],
        ["Carts in arrival order, best routed", "128.0"],
        ["Carts in arrival order, walked as listed", "128.0"],
        ["One order at a time, best routed", "128.0"],
        ["pickroute", "66.0"],
    ]
    assert page.inner_text("#headline") == "48.4% less walking than carts in arrival order, walked in bin order"
    page.get_by_label("Find").fill("s4")
    assert page.locator("#chosen tbody tr").last.inner_text().split() == ["2", "A9-06", "Tote", "2", "5"]
    assert page.locator("#chosen .totes li").all_inner_texts() == ["Tote 1 S2", "Tote 2 S4"]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_printed_page_has_its_cart_its_number_and_barcodes_that_scan(solve_table, open_report, paper):
    bins = [f"A{aisle}-{bay:02}" for aisle in (2, 11) for bay in range(1, 11)]
    rows = [f"W7,S{i % 3},{code},N{i},{'Long brass hinge ' * (i % 5)},{i + 1}\n" for i, code in enumerate(bins * 2)]
    solve_table("Wave,Order,Bin,Item,Description,Qty\n" + "".join(rows), "--cart-orders", 3, "--report", "report.html")
    pages = printed(open_report(), "Print this sheet", paper)
    assert len(pages) == 2
    for number, page in enumerate(pages, 1):
        text = text_of(page)
        assert text.startswith("cart-1 ") and "Wave W7." in text and f"Page {number} of {len(pages)}" in text
        assert scanned(page) == {"cart-1", *re.findall(r"A\d+-\d\d", text)}
    everything = " ".join(map(text_of, pages))
    assert (everything.count("\u00d7"), "Tote 3 S2" in everything) == (40, True)
    assert "2 \u00d7 N1 Long brass hinge Tote 2" in everything


def test_a_code_that_no_bar_can_carry_is_printed_as_a_square(solve_table, open_report):
    codes = ["库位-7", "North hall/Rack 12/Shelf 7/Left box"]
    floor = {"aisles": 1, "aisle_spacing": 1, "bays": 5, "bay_width": 1}
    floor["locations"] = {code: {"aisle": "01", "y": y} for y, code in enumerate(codes, 1)}
    solve_table("Bin\n" + "\n".join(codes), "--report", "report.html", floor=floor)
    assert scanned(printed(open_report(), "Print this sheet")[0]) == {"all", *codes}


def test_the_saving_is_shown_for_each_wave_in_the_layouts_unit(command, open_report):
    command("solve", EXAMPLES / "two-days.csv", "--layout", EXAMPLES / "floor.toml", "--report", "report.html")
    page = open_report()
    waves = [row.split("\t") for row in page.locator("#waves tbody tr").all_inner_texts()]
    total = page.locator("#totals tbody tr").first.inner_text().split("\t")[2]
    assert [wave[0] for wave in waves] == ["02A", "02B", "03A", "03B"]
    metres = [float(each.removesuffix(" m").replace(",", "")) for each in [total, *(wave[1] for wave in waves)]]
    assert metres[0] == pytest.approx(sum(metres[1:]))


@pytest.mark.parametrize("width", [360, 1200])
def test_stop_numbers_are_legible_apart_and_in_their_own_aisle_on_a_fishbone(command, open_report, width):
    files = EXAMPLES / "slanted-orders.csv", "--layout", EXAMPLES / "fishbone.toml"
    command("solve", *files, "--cart-orders", 9, "--report", "report.html")
    page = open_report()
    page.set_viewport_size({"width": width, "height": 800})
    page.reload()
    marks = page.evaluate("""() => {
      const [route] = data.routes, stops = stopsOf(route), numbers = stopNumbers(stops);
      return [...document.querySelectorAll("#chosen .stop")].map((circle) => {
        const at = [circle.cx.baseVal.value, -circle.cy.baseVal.value], text = circle.nextElementSibling;
        const [from, to] = data.floors[0].ways[stops[numbers.indexOf(Number(text.textContent))].way];
        const { x, y, width } = circle.getBoundingClientRect();
        const detour = apart(from, at) + apart(at, to) - apart(from, to);
        return { x, y, width, detour, font: 12 * text.getScreenCTM().a };
      });
    }""")
    assert len(marks) == int(page.locator("#chosen tbody td:first-child").last.inner_text())
    assert all(mark["font"] >= 10 and mark["detour"] < 1e-3 for mark in marks)
    assert all(math.dist((a["x"], a["y"]), (b["x"], b["y"])) > 0.85 * a["width"] for a, b in combinations(marks, 2))
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_plan_lists_late_orders_first_and_has_a_row_for_each_picker_and_the_pickers_needed(solve_table, open_report):
    lines = "Order,Bin,Due,Class\n" + "".join(f"{name},A1-10,06:02,heavy\n" for name in (HOSTILE, "S2", "S3"))
    flags = ["--due-column", "Due", "--start-time", "06:00", "--pickers", 2, "--speed", 0.2]
    solve_table(lines, *flags, "--rank-column", "Class", "--rank-order", "heavy", "--report", "report.html")
    page = open_report()
    assert page.inner_text("#plan-title") == "1 order late, by up to 80 s. The last picker is back at 06:03:20."
    assert page.locator(".timeline .name").all_inner_texts() == ["Cut-offs", "picker-1", "picker-2"]
    assert page.locator(".timeline .due").all_inner_texts() == ["06:02:00"]
    assert "the search needed 3 pickers; this plan has 2" in page.inner_text("#timeline")
    page.click(".timeline .late")
    assert page.inner_text("#chosen h3").split()[0] == page.inner_text("#late td")
    sheet = text_of(printed(page, "Print this sheet")[0])
    assert "from 06:01:40 to 06:03:20" in sheet and "heavy" in sheet


def test_the_sheet_gives_the_lot_and_the_page_lists_short_lines(solve_table, open_report, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Lot,Qty\nSOAP,A1-02,K<7>,4\n")
    lines = "Order,Wave,Item,Qty\nS,W1,SOAP,3\nT,W2,SOAP,3\n"
    solve_table(lines, "--stock", "stock.csv", "--short-picks", "--cart-orders", 2, "--report", "report.html")
    page = open_report()
    assert page.locator(".sheet .lot").inner_text() == "Lot K<7>"
    assert page.locator("#short tbody td").all_inner_texts() == ["3", "T", "SOAP", "2"]
    sheets = " ".join(map(text_of, printed(page, "Print 2 sheets")))
    assert "W1 / cart-" in sheets and "W2 / cart-" in sheets and sheets.count("Lot K<7>") == 2


def test_a_crews_plan_draws_their_hours_and_gives_each_their_own_sheets(solve_table, open_report, tmp_path):
    (tmp_path / "crew.csv").write_text("Name,From,Until,Lunch\nAna,6,11:45,10:30-11:00\nBo,10:15,11:30,\n")
    lines = "Order,Bin,Item\nS,A1-02,Banana\nT,A1-02,Banana\nU,A1-02,Banana\n"
    flags = ["--crew", "crew.csv", "--start-time", "10:00", "--speed", 1, "--seconds-per-line", 3596]
    solve_table(lines, *flags, "--report", "report.html")
    page = open_report()
    away = [each.get_attribute("title") for each in page.locator(".track .off, .track .break").all()]
    assert away == ["Leaves at 11:45", "Break, 10:30 to 11:00", "Free from 10:15", "Leaves at 11:30"]
    assert page.locator("#unassigned tbody tr").count() == 1
    page.select_option("#sort", "picker")
    assert [text_of(sheet).split()[1] for sheet in printed(page, "Print 3 sheets")] == ["Ana", "Bo", "Unassigned"]
    page.fill("#find", "ana")
    assert page.inner_text("#found") == "Route 1 of 1."


CREWED = "--pickers", 2, "--speed", 1, "--report", "report.html"
PHONE = {"width": 360, "height": 640}


def follow(page, link):
    page.goto(f"{page.url.partition('#')[0]}#{link}")
    page.reload()


def test_a_pickers_link_opens_on_the_next_pick_and_ticks_survive_a_reload_but_no_new_plan(solve_table, open_report):
    lines = "Order,Bin,Item\n" + "".join(f"S{i},A{aisle}-02,{HOSTILE}\n" for i in range(4) for aisle in (1, 2, 3))
    solve_table(lines, *CREWED)
    page = open_report()
    page.set_viewport_size(PHONE)
    page.locator("#to-picks").get_by_text("picker-2").click()
    shown, picked = page.locator(".next-pick .bin"), page.get_by_role("button", name="Picked")
    shown.wait_for()
    first, second, third = page.locator(".picks .bin").all_inner_texts()
    assert shown.inner_text() == first and shown.bounding_box()["height"] >= 40
    assert picked.bounding_box()["y"] < 560 and page.evaluate("document.documentElement.scrollWidth") <= 360
    assert (HOSTILE in page.inner_text(".next-pick"), page.locator("img").count()) == (True, 0)

    page.get_by_role("button", name="Skip").click()
    picked.press("Enter")
    page.reload()
    assert (shown.inner_text(), page.inner_text(".count")) == (third, "1 of 3 picked")
    page.get_by_role("button", name="Undo").click()
    assert shown.inner_text() == second
    done = page.inner_text("#picking h3")
    for box in page.locator(".picks input").all():
        box.check()
    assert page.inner_text(".next-pick a").startswith("Next: S")
    page.reload()
    assert page.inner_text("#picking h3") != done

    solve_table(lines.replace("A3-", "A4-"), *CREWED)
    page.reload()
    assert (page.inner_text("#picking h3"), page.inner_text(".count")) == (done, "0 of 3 picked")
    follow(page, "picker=nobody")
    assert page.inner_text("#picking h3") == "This report has no route for nobody."
    page.get_by_text("The whole report").click()
    page.get_by_label("Find").fill("Picker 2")
    assert (page.inner_text("#found"), page.inner_text("#chosen .picker")) == ("Route 1 of 2.", "picker-2")


def test_a_browser_that_stores_nothing_still_ticks_and_says_so(solve_table, open_report):
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } })")
    follow(page, "route=S1")
    page.get_by_role("button", name="Picked").click()
    assert page.inner_text(".count") == "1 of 4 picked" and page.is_visible("#picking .warning")
    (sheet,) = printed(page)
    assert f"Planned {date.today()}" in text_of(sheet)


def test_a_cart_of_30_picks_prints_on_one_page_with_its_date_cut_off_and_rush_mark(solve_table, open_report):
    rows = [
        f"SO-2027-{i:03},A{i % 10 + 1}-{i // 10 + 1:02},N{i},{'Long brass hinge ' * 9},2,"
        f"2027-01-13 {'09:30' if i == 4 else '12:00'},{'rush' if i == 7 else ''}\n"
        for i in range(30)
    ]
    flags = "--cart-orders", 30, "--due-column", "Due", "--start-time", "2027-01-13 06:00", "--time-limit", 0.2
    solve_table("Order,Bin,Item,Description,Qty,Due,Rush\n" + "".join(rows), *flags, *CREWED[2:], "--pickers", 1)
    page = open_report()
    for paper in "A4", "Letter":
        (sheet,) = printed(page, "Print this sheet", paper)
        text = text_of(sheet)
        assert "RUSH Cut-off 09:30 For 2027-01-13 Page 1 of 1" in text and "SO-2027-007 RUSH" in text
    assert scanned(sheet) == {"cart-1", *(row.split(",")[1] for row in rows)}
    page.get_by_label("Always print the map").check()
    assert "after the last pick" in text_of(printed(page, "Print this sheet")[1])
    page.set_viewport_size(PHONE)
    assert page.evaluate("[...document.querySelectorAll('.totes .id')].every((id) => id.offsetHeight < 30)")


def test_a_map_has_a_true_scale_when_zoomed_too(solve_table, open_report):
    solve_table(LINES, "--report", "report.html")
    page = open_report()
    for is_zoomed in False, True:
        page.get_by_label("Zoom").set_checked(is_zoomed)
        pixels_a_unit = page.locator("#chosen .map > svg").evaluate("(svg) => svg.getScreenCTM().a")
        bar = page.locator("#chosen .scale-bar path").evaluate("(bar) => bar.getBoundingClientRect().width")
        assert page.text_content("#chosen .scale-bar") == f"{round(bar / pixels_a_unit)} units"


@pytest.mark.parametrize("name", ["floor", "two-halls", "fishbone", "chevron"])
def test_a_drawings_labels_are_in_view_and_cover_no_rack_and_no_other_label(command, browser, tmp_path, name):
    command("layout", "show", EXAMPLES / f"{name}.toml", "--out", "floor.svg")
    page = browser.new_page()
    page.goto((tmp_path / "floor.svg").as_uri())
    faults = page.evaluate("""() => {
      const svg = document.documentElement, racks = svg.querySelector("path"), view = svg.viewBox.baseVal;
      const boxes = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
      const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      const points = (box) => [0, 0.25, 0.5, 0.75, 1].flatMap((across) => [box.top, box.bottom].map(
        (y) => new DOMPoint(box.left + across * box.width, y).matrixTransform(svg.getScreenCTM().inverse())));
      const isBad = (at) => racks.isPointInStroke(at) ||
        at.x < view.x || at.y < view.y || at.x > view.x + view.width || at.y > view.y + view.height;
      return boxes.filter(([, box]) => points(box).some(isBad) || boxes.some(([, other]) => meet(box, other)));
    }""")
    assert (faults, page.locator(".scale-bar").count()) == ([], 1)
    page.close()
