"""A plan and a saving as outcomes."""

import pytest

from pickroute.files.notes import as_keyword
from pickroute.jobs.comparing.saving import Cause, compared
from pickroute.jobs.routing.plan import planned
from pickroute.jobs.routing.results import solved
from pickroute.jobs.runners import Runner
from pickroute.reports.plan.page import report_page
from pickroute.reports.plan.summary import summary_lines
from support.commands import FLOOR
from support.tables import job_of

# Alone, these walk 18 + 38 + 20 + 40. Paired in turn they walk 56 + 58, and at best 20 + 40.
ORDERS = "Order,Bin\nS1,A1-09\nS2,A7-01\nS3,A1-10\nS4,A7-02\n"
RUSHED = {"speed": 0.01, "pickers": 1, "start_time": "6:00", "due": "7:10"}  # There is time to walk 42.


class Recording(Runner):
    def __init__(self):
        super().__init__()
        self.asked = []

    def solve(self, request, layout=None):
        self.asked.append(request)
        return super().solve(request, layout)

    def spread(self, work, parts, sizes):
        return [work(part, self) for part in parts]


@pytest.fixture
def job(tmp_path):
    def read(lines=ORDERS, **given):
        (tmp_path / "lines.csv").write_text(lines)
        (tmp_path / "floor.toml").write_text(FLOOR)
        return job_of(tmp_path / "lines.csv", True, layout=tmp_path / "floor.toml", cart_orders=2, **given)

    return read


def plan_of(job, runner=None, for_a_report=False):
    runner = runner or Runner()
    return planned(job, solved(job, runner), runner, for_a_report)


def test_a_plan_has_its_figures_and_rows_and_none_for_what_is_not_known(job):
    plan = plan_of(job(ORDERS + "S5,Z-99\n"))
    assert (plan.distance, plan.unit, plan.hours, plan.pickers_needed, plan.late) == (60, None, None, None, [])
    assert [line.id for line in plan.rejected] == ["6"]
    assert [row["sequence"] for row in plan.rows] == [1, 2, 1, 2, None]


def test_a_saving_has_both_sides_and_its_causes(job):
    read = job(speed=0.01, hourly_cost=20)
    saving = compared(read, plan_of(read), Runner())
    assert saving.today == "carts in arrival order, walked in bin order"
    assert (saving.today_distance, saving.distance, saving.money_saved_a_year) == (114, 60, None)
    assert (saving.hours_saved, saving.money_saved, saving.share_saved) == pytest.approx((1.5, 30, 54 / 114))
    assert saving.causes == [Cause("pickroute", 54, pytest.approx(1.5), 54 / 114)]
    assert {each.name: each.distance for each in saving.baselines}["one order at a time, best routed"] == 116
    assert saving.rows == saving.plan.rows


def test_other_crews_are_tried_only_for_a_report_through_the_runner_and_by_work(job):
    plain, detailed = Recording(), Recording()
    assert plan_of(job(**RUSHED), plain).pickers_needed is None and len(plain.asked) == 1
    assert plan_of(job(**RUSHED), detailed, for_a_report=True).pickers_needed == 2
    assert len(detailed.asked) > 1 and all(each.work_limit and not each.time_limit for each in detailed.asked)


def test_the_best_routed_baselines_go_through_the_runner(job):
    read, runner = job(), Recording()
    compared(read, plan_of(read), runner)
    assert [len(each.pick_lists) for each in runner.asked] == [2, 4]


def test_a_plan_alone_has_a_summary_and_a_report_with_no_saving(job):
    plan = plan_of(job(), for_a_report=True)
    assert summary_lines(plan, as_keyword)[-1] == "Total distance 60.0."
    assert "<h1>lines</h1>" in report_page(plan, as_keyword)
    with pytest.raises(ValueError, match="without the details"):
        report_page(plan_of(job()), as_keyword)


def test_a_report_words_its_remedies_in_the_callers_terms(job):
    read = job()
    page = report_page(compared(read, plan_of(read, for_a_report=True), Runner()), as_keyword)
    assert "pace: `speed`, and `seconds_per_line`" in page


def test_a_warning_of_the_file_is_named_once_in_the_result_on_the_terminal_and_in_the_report(solve_table, tmp_path):
    done = solve_table(ORDERS, "--speed", 1, "--pickers", 1, "--due", "12:00", "--report", "report.html")
    (warning,) = done.result["warnings"]
    assert warning["code"].startswith("assumed_") and "--start-time" in warning["message"]
    assert done.notes.count(warning["message"]) == (tmp_path / "report.html").read_text().count("--start-time") == 1


def test_a_doubt_that_the_solver_has_too_is_not_named_twice(solve_table):
    done = solve_table("Order,Bin\nS1,N-A1-02\nS2,S-A1-03\n", floor=FLOOR.replace('"{aisle}', '"{zone}-{aisle}'))
    assert [each["code"] for each in done.result["warnings"]] == ["ignored_zone"]
    assert done.notes.count("Warning") == 1


def test_the_pickers_needed_are_those_of_the_hardest_day_however_many_days_there_are(job):
    rows = [
        f"2027-01-{day:02},{day}{line}" for day in range(4, 11) for line in ORDERS.split()[1 : 5 if day == 10 else 2]
    ]
    read = job("\n".join(["Pick Date,Order,Bin", *rows]), **RUSHED | {"pickers": 3}, work_limit=500)
    assert len(read.requests) == 7 and plan_of(read, for_a_report=True).pickers_needed == 2


def test_json_alone_works_out_no_outcome(solve_table, monkeypatch):
    monkeypatch.delattr("pickroute.jobs.routing.plan.planned")
    assert solve_table(ORDERS + "S5,Z-99\n").status == 3
