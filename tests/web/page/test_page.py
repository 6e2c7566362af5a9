"""The page in a real browser, from dropped files to downloads."""

import re
import shlex
from pathlib import Path

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from support.service import PICKROUTE, Process, environment, eventually, pickroute

EXAMPLES = Path(__file__).parents[3] / "examples"
HOSTILE = "<img src=x onerror=alert(1)>"
DROP = """(label, [name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  label.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""

expect.set_options(timeout=120_000)


@pytest.fixture
def page(browser, server):
    page, trouble = browser.new_page(), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda asked: asked.url.startswith((server.address, "data:")) or trouble.append(asked.url))
    page.goto(server.address)
    expect(page.locator("#drawing")).to_be_visible()
    yield page
    page.close()
    assert trouble == []


def drop(page, place, name, text=None):
    page.locator(place).evaluate(DROP, [name, (EXAMPLES / name).read_text() if text is None else text])


def drop_table(page, slot, name, text=None):
    drop(page, f"[data-slot={slot}] label", name, text)
    expect(page.locator(f"[data-slot={slot}] b")).to_have_text(name)


def finish(page):
    expect(page.locator("#result:visible, #job-error:visible")).to_be_visible()
    assert page.locator("#job-error").text_content() == ""


def download(page, label, folder):
    with page.expect_download() as coming:
        page.get_by_role("link", name=label, exact=True).press("Enter")
    coming.value.save_as(path := folder / coming.value.suggested_filename)
    return path


def rows_of(workbook):
    return CalamineWorkbook.from_path(workbook).get_sheet_by_index(0).to_python()


def test_a_bad_file_and_a_misread_column_are_mended_and_the_command_line_agrees(page, tmp_path):
    lines = f"Order,Parcel,Bin,Note\n1,P1,A-03-1,{HOSTILE}\n1,P2,C-30-1,\n1,P1,B-07-1,\n1,P2,Z-99-1,\n"
    drop(page, "#floor-drop", "floor.toml", "aisles = ")
    expect(page.locator("#floor-error")).to_contain_text("floor.toml: ")
    before = page.locator("#drawing").get_attribute("src")
    page.get_by_label("Aisles, left to right").fill("")
    page.locator("#run").click()
    expect(page.locator("#job-error")).to_contain_text("The floor in step 1 has an error")
    page.get_by_label("Aisles, left to right").fill("A..D")
    expect(page.locator("#drawing")).not_to_have_attribute("src", before)

    drop_table(page, "export", "empty.csv", "Order,Bin\n")
    page.locator("#run").click()
    expect(page.locator("#job-error")).to_contain_text("empty.csv: there are no rows")

    drop_table(page, "export", "lines.csv", lines)
    expect(page.locator("#preview")).to_contain_text("Left out: row 5")
    expect(page.locator("#preview")).to_contain_text(HOSTILE)
    page.get_by_label("Role of Parcel").select_option("order")
    expect(page.get_by_label("Role of Order")).to_have_value("")
    page.reload()
    expect(page.get_by_label("Role of Parcel")).to_have_value("order")
    page.locator("#run").click()
    finish(page)

    workbook, _, _ = (download(page, label, tmp_path) for label in ("Workbook", "Settings", "Layout"))
    header, *rows = from_the_page = rows_of(workbook)
    assert [row[header.index("route")] for row in rows] == ["P1", "P1", "P2", ""]
    workbook.unlink()
    (tmp_path / "lines.csv").write_text(lines)
    assert pickroute(*shlex.split(page.locator("#command").text_content())[1:], cwd=tmp_path).returncode == 3
    assert rows_of(workbook) == from_the_page


@pytest.mark.parametrize(
    ("job", "export", "values", "column"),
    [
        ("Plan", "orders.csv", {"pickers": "2"}, "picker"),
        ("Replay", "arrivals.csv", {"pickers": "2"}, "late orders"),
        ("Slotting", "history.csv", {"moves": "6"}, "to bin"),
    ],
)
def test_each_job_goes_from_dropped_files_to_a_workbook(page, tmp_path, job, export, values, column):
    page.get_by_role("radio", name=job).check()
    drop(page, "#floor-drop", "floor.toml")
    drop_table(page, "export", export, "".join((EXAMPLES / export).read_text().splitlines(keepends=True)[:80]))
    for name, value in {"cart_orders": "6", "speed": "1", **values}.items():
        page.locator(f"[name={name}]").fill(value)
    page.locator("#run").click()
    finish(page)
    header, *rows = rows_of(download(page, "Workbook", tmp_path))
    assert column in header and rows
    expect(page.frame_locator("#report").locator("h1").first).to_be_visible()


def test_the_example_runs_by_keyboard_on_a_phone_after_a_cancelled_job(page, server, tmp_path):
    page.set_viewport_size({"width": 375, "height": 700})
    for key in ("Tab", "ArrowLeft", "Tab", "Enter"):  # To slotting, which takes long enough to be cancelled.
        page.keyboard.press(key)
    expect(page.locator("#run")).to_be_focused()
    expect(page.get_by_label("Role of Bin Code")).to_have_value("location")
    page.keyboard.press("Enter")
    expect(page.locator("#cancel")).to_be_visible()
    page.locator("#cancel").press("Enter")
    expect(page.locator("#job-state")).to_have_text("Cancelled.")
    eventually(lambda: not server.children())

    page.get_by_role("radio", name="Slotting").press("ArrowRight")
    page.locator("#example").press("Enter")
    expect(page.locator("#run")).to_be_focused()
    page.keyboard.press("Enter")
    finish(page)
    assert len(rows_of(download(page, "Workbook", tmp_path))) > 200
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_dropped_table_of_bins_becomes_the_floor(page):
    drop(page, "#floor-drop", "bins.csv")
    expect(page.locator("#floor-source")).to_contain_text("bins.csv")
    expect(page.locator("#floor-notes")).to_contain_text("Check what was guessed")
    drop(page, "#floor-drop", "list.csv", "Bin,Aisle,Bay\nA-01-1,A,1\nA-02-1,A,2\nB-01-1,B,1\n")
    expect(page.locator("#floor-error")).to_contain_text("Describe the hall in the form")


def test_the_browser_is_opened_by_a_private_file_and_never_told_the_secret(browser, tmp_path):
    (fake := tmp_path / "browser").write_text(f'#!/bin/sh\necho "$@" > {tmp_path}/told\n')
    fake.chmod(0o700)
    server = Process([*PICKROUTE, "ui"], tmp_path / "ui.log", environment() | {"BROWSER": str(fake)})
    try:
        told = eventually(lambda: (tmp_path / "told").exists() and (tmp_path / "told").read_text().strip(), seconds=60)
        address = re.search(r"http\S+", server.output())[0]
        assert address.split("/")[-2] not in told
        assert Path(told.removeprefix("file://")).parent.stat().st_mode & 0o077 == 0
        page = browser.new_page()
        page.goto(told)
        expect(page.locator("#drawing")).to_be_visible()
        page.reload()
        expect(page.locator("#drawing")).to_be_visible()
        assert page.url == address
    finally:
        server.popen.terminate()
        server.popen.wait(30)
