"""A data frame is read as the same table is from a CSV file."""

import io
from datetime import time, timedelta
from decimal import Decimal

import pytest

from pickroute.files.checking import settings_for
from pickroute.files.notes import Notes
from pickroute.files.source import source_of
from pickroute.jobs.routing.reading import read_job
from support.commands import FLOOR
from support.tables import lines_of, warned

pd, pl = pytest.importorskip("pandas"), pytest.importorskip("polars")

TABLE = b"""Order,Bin,Item,Weight,Pick date,Due,Rush,Released
900000000000000001,A1-02,1001,0.1,2027-05-18,2027-05-18 14:30:00,False,09:15:00
900000000000000002,A2-05,,1.250,2027-05-18,2027-05-19 00:00:00,True,
900000000000000003,A3-07,1003,2.5,2027-05-19,,False,10:00:00
900000000000000004,,1004,,2027-05-19,,False,
"""
PLAN = {"cart_weight": 9, "pickers": 1, "speed": 1, "start_time": "2027-05-18 08:00", "column": {"due": "Due"}}


def read(table, **given):
    notes, settings = Notes(), settings_for("plan", {"layout": FLOOR.encode(), "id": "day", **PLAN, **given})
    job = read_job(source_of(table, "lines"), settings, notes)
    return job.requests, job.lines.rejected, job.lines.waves, notes.warnings


def with_pandas(**options):
    return pd.read_csv(io.BytesIO(TABLE), **options)


def with_polars(**types):
    return pl.read_csv(TABLE, try_parse_dates=True, schema_overrides=types)


FRAMES = {
    "codes that became floats": with_pandas,
    "text": lambda: with_pandas(dtype=str).replace("1.250", "1.25"),
    "dates": lambda: with_pandas(parse_dates=["Pick date", "Due"]),
    "nullable types": lambda: with_pandas(parse_dates=["Due"]).convert_dtypes(),
    "categories": lambda: with_pandas().astype("category"),
    "narrow floats": lambda: with_pandas(dtype={"Weight": "float32"}),
    "decimals": lambda: with_pandas(converters={"Weight": lambda cell: Decimal(cell or "NaN")}),
    "times": lambda: with_pandas().assign(Released=[time(9, 15), None, time(10), None]),
    "durations": lambda: with_pandas().assign(Released=[timedelta(hours=9.25), None, timedelta(hours=10), None]),
    "a named index": lambda: with_pandas(index_col=["Order", "Bin"]),
    "an index that is a column too": lambda: with_pandas().set_index("Due", drop=False),
    "an index with no name": lambda: with_pandas().set_axis([7, 3, 9, 1]),
    "Polars": with_polars,
    "Polars' decimals and categories": lambda: with_polars(Weight=pl.Decimal(9, 3), Bin=pl.Categorical),
    "Polars' floats": lambda: with_polars(Weight=pl.Float32, Item=pl.Float64).with_columns(
        pl.col("Item").fill_null(float("nan"))
    ),
}


@pytest.mark.parametrize("name", FRAMES)
def test_every_type_of_column_gives_the_same_requests(name):
    assert read(FRAMES[name]()) == read(TABLE)


def test_a_time_keeps_its_zone_even_at_midnight():
    start, frame = "2027-05-18 08:00 Europe/Rome", with_pandas(parse_dates=["Due"])
    in_rome = frame.assign(Due=frame["Due"].dt.tz_localize("Europe/Rome"))
    in_utc = with_polars().with_columns(pl.col("Due").dt.replace_time_zone("Europe/Rome").dt.convert_time_zone("UTC"))
    assert read(in_rome, start_time=start)[0] == read(in_utc, start_time=start)[0] == read(TABLE, start_time=start)[0]


def test_long_numbers_that_became_floats_give_a_warning():
    assert warned(lines_of(with_pandas(dtype={"Order": float}))) == ["orders_rounded"]
