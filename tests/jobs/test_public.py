"""The jobs from Python give what the commands give, from any source and on any runner."""

import json
import os
import pickle
from pathlib import Path

import msgspec
import pandas
import polars
import pytest

from pickroute import jobs, reports
from pickroute.files.checking import settings_for

EXAMPLES = Path(__file__).parents[2] / "examples"
FLOOR = EXAMPLES / "floor.toml"
CARTS = {"cart_orders": 4, "speed": 1, "seconds_per_line": 12, "work_limit": 2000}
JOBS = {
    "plan": ("solve", "orders.csv", 60, CARTS | {"pickers": 2}),
    "saving": ("solve", "two-days.csv", 60, CARTS | {"hourly_cost": 24}),
    "replay": ("replay", "arrivals.csv", 30, CARTS | {"pickers": 2, "skip_fewest": True}),
    "slot": ("slot", "history.csv", 500, CARTS | {"moves": 4, "work_limit": 20_000}),
}


def short_example(job, folder):
    _, name, rows, keywords = JOBS[job]
    (path := folder / name).write_bytes(b"".join((EXAMPLES / name).read_bytes().splitlines(keepends=True)[:rows]))
    return path, keywords


def flags_of(keywords):
    return [f"--{name.replace('_', '-')}" + f"={value}" * (value is not True) for name, value in keywords.items()]


@pytest.mark.parametrize("job", JOBS)
def test_a_job_writes_the_rows_and_the_text_of_its_command_and_prints_nothing(job, command, tmp_path, capfd):
    path, keywords = short_example(job, tmp_path)
    outcome = getattr(jobs, job)(path, FLOOR, concurrency=1, **keywords)
    reports.write_rows(outcome, "ours.csv")
    reports.write_report(outcome, "new/ours.html")
    assert capfd.readouterr() == ("", "")

    done = command(JOBS[job][0], path, "--layout", FLOOR, "--concurrency=1", "--out=theirs.csv", *flags_of(keywords))
    assert Path("ours.csv").read_bytes() == Path("theirs.csv").read_bytes()
    assert reports.summary(outcome).splitlines()[:4] == done.printed.splitlines()[:4]
    assert "<h1" in Path("new/ours.html").read_text()
    said = " ".join([reports.summary(outcome), *map(str, outcome.notes)])
    assert not any(word.startswith("--") and word.strip("-") for word in said.split())
    for frame in pandas.DataFrame(outcome.rows), polars.DataFrame(outcome.rows):
        assert frame.shape == pandas.read_csv("ours.csv", sep=None, engine="python").shape


def test_a_plans_results_are_those_that_json_prints(command, tmp_path):
    path, keywords = short_example("plan", tmp_path)
    printed = command("solve", path, "--layout", FLOOR, "--json", *flags_of(keywords)).result
    (result,) = json.loads(msgspec.json.encode(jobs.plan(path, FLOOR, **keywords).results))
    assert (result["id"], result["routes"]) == (printed["id"], printed["routes"])


def test_a_path_bytes_and_frames_give_one_saving(tmp_path):
    path, keywords = short_example("saving", tmp_path)
    frames = pandas.read_csv(path), polars.read_csv(path, try_parse_dates=True)
    savings = [jobs.saving(each, FLOOR.read_bytes(), **keywords) for each in (path, path.read_bytes(), *frames)]
    assert len({(each.distance, each.share_saved, each.money_saved_a_year) for each in savings}) == 1
    assert savings[0].money_saved == pytest.approx(24 * (savings[0].today_hours - savings[0].hours))
    assert isinstance(savings[0], jobs.Saving)


def test_every_job_gives_the_same_outcome_on_the_cores_and_on_the_queue(site, tmp_path):
    site.worker()
    for job in JOBS:
        path, keywords = short_example(job, tmp_path)
        answered = len(site.stream_ids())
        alone, *others = (
            getattr(jobs, job)(path, FLOOR, **keywords, **where)
            for where in ({"concurrency": 1}, {"concurrency": 2}, {"queue": site.client})
        )
        assert [(each.rows, reports.summary(each)) for each in others] == [(alone.rows, reports.summary(alone))] * 2
        assert len(site.stream_ids()) > answered


def test_a_replay_of_twenty_days_on_two_workers_gives_the_figures_of_one_process(site, tmp_path):
    rows = [
        f"{n},{'ABCDEFG'[n % 7]}-{1 + 13 * n % 40:02}-1,2027-03-{1 + n // 4:02} {8 + n % 4 // 3:02}:{17 * n % 60:02}"
        for n in range(80)
    ]
    (tmp_path / "days.csv").write_text("\n".join(["Order,Bin,Created at", *rows]))
    workers = [site.worker(), site.worker()]
    keywords = CARTS | {"pickers": 1, "due": "11:30", "start_time": "08:00"}
    flags = [tmp_path / "days.csv", "--layout", FLOOR, "--json", *flags_of(keywords)]
    alone, queued = (json.loads(site.pickroute("replay", *flags, x).stdout) for x in ("--concurrency=1", "--queue"))
    assert (queued, len(alone["days"])) == (alone, 20)
    assert all(worker.metric("pickroute_requests_total") for worker in workers)


def test_keywords_overrule_the_settings_file_whose_other_keys_are_passed_over(tmp_path):
    path, _ = short_example("saving", tmp_path)
    (tmp_path / "site.toml").write_text(
        f"layout = '{FLOOR}'\ncart-orders = 2\nwork-limit = 500\nmoves = 3\njson = true"
    )
    sizes = [
        max(len(route.orders) for result in plan.results for route in result.routes)
        for plan in (jobs.plan(path, settings=tmp_path / "site.toml", **more) for more in ({}, {"cart_orders": 3}))
    ]
    assert sizes == [2, 3]


@pytest.mark.parametrize(
    ("keywords", "said"),
    [
        ({"cart_order": 2}, 'no setting "cart_order". Did you mean "cart_orders"?'),
        ({"cart_orders": 2.5}, "`cart_orders`: a whole number is needed"),
        ({"cart_orders": True}, "`cart_orders`: a whole number is needed"),
        ({"speed": float("nan")}, "`speed`: a number is needed"),
        ({"moves": 3}, "`moves`: this job does not take"),
        ({"pickers": 2}, "`pickers` needs `speed`"),
        ({"column": {"order": "Parcel"}}, '`column["order"]`: no column is called "Parcel"'),
        ({"stock": 7}, "stock: a path, bytes or a data frame is needed"),
        ({"today_layout": {"aisles": 3}}, "`today_layout`: a path, bytes or a `Layout` is needed"),
        ({"out": "carts.csv"}, "call write_rows or write_report"),
        ({"concurrency": 0}, "`concurrency`: a whole number from 1"),
        ({"queue": "redis://"}, "`queue`: a `pickroute.worker.Client` is needed"),
    ],
)
def test_a_bad_keyword_is_named_as_a_keyword(keywords, said):
    with pytest.raises(jobs.InputError) as raised:
        jobs.plan(b"Order,Bin\n1,A-01-1\n", FLOOR, **keywords)
    assert said in str(raised.value)


@pytest.mark.parametrize(
    ("loose", "exact"),
    [
        ({"cart_orders": 2.0}, {"cart_orders": 2}),
        ({"closed": pandas.Series(["C", "D"]).unique()}, {"closed": ["C", "D"]}),
        ({"rank_order": ["heavy", "light"]}, {"rank_order": "heavy,light"}),
    ],
)
def test_a_keyword_may_come_as_a_notebook_holds_it(loose, exact):
    rank = {"rank_column": "Class"}
    assert settings_for("plan", loose | rank) == settings_for("plan", exact | rank)


def test_a_path_may_begin_at_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "lines.csv").write_text("Order,Bin\n1,A-01-1\n")
    reports.write_rows(jobs.plan("~/lines.csv", FLOOR), "~/carts.csv")
    assert (tmp_path / "carts.csv").exists()


def test_a_file_that_was_read_stays_safe_after_a_change_of_folder(tmp_path, monkeypatch):
    (tmp_path / "lines.csv").write_text("Order,Bin\n1,A-01-1\n")
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path)
    plan = jobs.plan("lines.csv", FLOOR)
    monkeypatch.chdir("out")
    reports.write_rows(plan, "lines.csv")
    with pytest.raises(jobs.InputError, match="would be overwritten"):
        reports.write_rows(plan, "../lines.csv")


def test_a_note_is_data():
    lines = b"Order,Bin,Ship by\n1,A-01-1,2027-03-04 12:00\n"
    (note,) = (each for each in jobs.plan(lines, FLOOR, pickers=1, speed=1).notes if each.code == "unread_column")
    assert (note.file, note.role, note.is_warning) == ("lines", "due", True)
    assert '`column={"due": "Ship by"}`' in str(note)


def test_no_file_that_was_read_is_overwritten_under_any_name(tmp_path):
    path, keywords = short_example("plan", tmp_path)
    (settings := tmp_path / "site.toml").write_text("seed = 1")
    os.link(path, tmp_path / "link.csv")
    plan = jobs.plan(path, FLOOR, settings=settings, **keywords)
    for write, target in (reports.write_rows, tmp_path / "link.csv"), (reports.write_report, settings):
        before = target.read_bytes()
        with pytest.raises(jobs.InputError, match="would be overwritten"):
            write(plan, target)
        assert target.read_bytes() == before


def test_an_outcome_with_stock_and_a_crew_is_pickled_and_reported_later(tmp_path):
    tables = {"stock": b"Item,Bin,Qty\nSOAP,A-03-1,9\n", "crew": b"Name,From,Until\nAl,06:00,14:00\n"}
    saving = jobs.saving(b"Order,Item,Qty\n1,SOAP,2\n", FLOOR, speed=1, **tables)
    later = pickle.loads(pickle.dumps(saving))
    assert (later.rows, later.rows[0]["bin"], later.hours) == (saving.rows, "A-03-1", saving.hours)
    reports.write_report(later, tmp_path / "later.html")
    assert "A-03-1" in (tmp_path / "later.html").read_text()
