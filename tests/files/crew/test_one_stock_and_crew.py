import json
from itertools import pairwise

import pytest

from pickroute.jobs.routing import requests
from support.tables import job_of, written

TWO_WAVES = "Order,Wave,Item,Qty\nS,W1,SOAP,6\nT,W2,SOAP,6\n"
CREW = ["--pickers", 1, "--speed", 1, "--seconds-per-line", 896]  # A walk to A1-02 then takes 15 minutes.
WAYS = pytest.mark.parametrize("way", [[], ["--cart-orders", 3]], ids=["lists", "carts"])


@pytest.fixture(autouse=True)
def stock(tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nSOAP,A1-02,6\n")


def results(done):
    return [json.loads(line) for line in done.printed.splitlines()]


def times(done):
    spans = sorted((route["begins_at"], route["ends_at"]) for result in results(done) for route in result["routes"])
    assert all(before[1] <= after[0] for before, after in pairwise(spans))
    return spans


@WAYS
@pytest.mark.parametrize("crew", [[], CREW], ids=["no pickers", "pickers"])
def test_waves_share_the_stock_unless_it_is_restocked(solve_table, way, crew):
    assert list(solve_table(TWO_WAVES, "--stock", "stock.csv", *way, *crew).rejected) == [3]
    done = solve_table(TWO_WAVES, "--stock", "stock.csv", "--restock", *way, *crew)
    assert (done.status, sum(result["distance"] for result in results(done))) == (0, 8)
    assert not crew or len(times(done)) == 2


@WAYS
def test_waves_share_the_pickers(solve_table, way):
    lines = "Order,Wave,Bin,Due\nS,W1,A1-02,06:20\nT,W2,A1-02,06:20\nU,W3,A1-02,06:20\n"
    done = solve_table(lines, "--due-column", "Due", "--start-time", "06:00", *CREW, *way)
    assert len(times(done)) == 3
    assert [late["seconds"] for late in done.result["late"]] == [1500, 600]


@WAYS
def test_each_day_of_an_export_begins_on_that_day(solve_table, way):
    lines = "Order,Pick date,Bin\nS,2025-05-12,A1-02\nT,2025-05-14,A1-02\n"
    first, second = times(solve_table(lines, "--start-time", "06:00", *CREW, *way))
    assert second[0] - first[0] == 2 * 86_400


def test_a_picker_who_is_still_out_begins_the_next_day_later(solve_table):
    lines = "Order,Pick date,Bin,Due\nS,2025-05-12,A1-02,\nT,2025-05-13,A1-02,07:00\n"
    flags = ["--pickers", 1, "--speed", 1, "--seconds-per-line", 25 * 3600 - 4, "--due-column", "Due"]
    done = solve_table(lines, "--start-time", "06:00", *flags)
    assert len(times(done)) == 2
    assert results(done)[1]["late"] == [{"id": "T", "seconds": 25 * 3600}]


def test_a_wave_too_large_for_a_request_never_gets_the_stock_or_the_crew_twice(solve_table, monkeypatch):
    monkeypatch.setattr(requests, "MAX_PICKS_PER_REQUEST", 1)
    refused = solve_table(TWO_WAVES, "--stock", "stock.csv", "--cart-orders", 3, "--wave-column", "none")
    assert (refused.status, "Plan the earlier waves first" in refused.notes) == (2, True)
    assert len(times(solve_table("Order,Bin\nS,A1-02\nT,A1-02\n", *CREW, "--cart-orders", 3))) == 2


def test_joined_waves_keep_their_names_and_their_carts_apart(solve_table, command, tmp_path):
    solve_table(TWO_WAVES.replace(",6", ",3"))
    flags = ["--layout", "floor.toml", "--stock", "stock.csv", "--cart-orders", 3, "--out", "out.tsv"]
    printed = command("solve", "lines.csv", *flags).printed
    names = {row[0] for row in written(tmp_path / "out.tsv")[1:]}
    assert sorted(name.split(" / ")[0] for name in names) == ["W1", "W2"]
    assert all(name in printed for name in names) and "in 2 waves" in printed


@pytest.mark.parametrize(
    ("given", "limits"), [({}, (6, None)), ({"time_limit": 5}, (15, None)), ({"work_limit": 10}, (None, 30))]
)
def test_joined_waves_get_the_time_of_them_all(solve_table, tmp_path, given, limits):
    solve_table("Order,Wave,Item\n" + "".join(f"S{number},W{number % 3},SOAP\n" for number in range(60)))
    files = {"layout": tmp_path / "floor.toml", "stock": tmp_path / "stock.csv"}
    (request,) = job_of(tmp_path / "lines.csv", cart_orders=3, **files, **given).requests
    assert (request.time_limit, request.work_limit) == limits


@WAYS
def test_rows_that_were_written_out_get_new_times_and_no_second_set(solve_table, command, tmp_path, way):
    solve_table("Order,Bin,Note\nS,A1-02,fragile\n", *CREW, *way, "--start-time", "06:00", "--out", "first.tsv")
    command("solve", "first.tsv", "--layout", "floor.toml", *CREW, *way, "--start-time", "07:00", "--out", "second.tsv")
    (before, _), (header, row) = written(tmp_path / "first.tsv"), written(tmp_path / "second.tsv")
    assert header == before
    assert (row[header.index("begins at")][-8:], row[header.index("Note")]) == ("07:00:00", "fragile")
