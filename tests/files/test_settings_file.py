"""--settings."""

import json

import pytest

from pickroute.files.column_choices import ROLES_WITH_A_SETTING
from pickroute.files.settings import setting_types
from pickroute.files.settings_file import OF_COMMANDS
from support import surface

LINES = "Order,Box,Bin,Due\nS1,K,A1-02,14:00\nS2,K,A1-05,15:00\n"


@pytest.fixture
def with_settings(solve_table, tmp_path):
    def solve(settings, *flags):
        (tmp_path / "site.toml").write_text(settings, encoding="utf-8-sig")
        return solve_table(LINES, "--settings", "site.toml", *flags)

    return solve


def test_settings_make_the_same_request_as_their_flags(with_settings, solve_table):
    settings = 'cart-orders = 2\nspeed = 1\nclosed = ["A3"]\ninclude_path = true\n[column]\norder = "Box"'
    flags = ["--cart-orders", 2, "--speed", 1, "--closed", "A3", "--include-path", "--order-column", "Box"]
    assert with_settings(settings).result == solve_table(LINES, *flags).result


@pytest.mark.parametrize("settings", ['order-column = "Box"', '[column]\norder = "Box"', 'column = ["order=Box"]'])
@pytest.mark.parametrize("flag", ["--order-column=Order", "--column=order=Order"])
def test_a_flag_overrules_a_column_however_either_is_written(with_settings, settings, flag):
    assert with_settings(settings).routes.keys() == {"K"}
    assert with_settings(settings, flag).routes.keys() == {"S1", "S2"}


def test_a_flag_overrules_a_value(with_settings):
    assert len(with_settings("cart-orders = 2", "--cart-orders", 1).routes) == 2


def test_what_this_command_has_no_use_for_is_passed_over(with_settings):
    assert with_settings('rush = true\n[column]\ndue = "Due"\nstock.sku = "Art"\nbins.x = "East"').status == 0


def test_paths_are_relative_to_the_file(solve_table, command, tmp_path):
    solve_table(LINES)
    (tmp_path / "site").mkdir()
    (tmp_path / "floor.toml").rename(tmp_path / "site" / "floor.toml")
    (tmp_path / "site" / "site.toml").write_text('layout = "floor.toml"\nout = "routed.csv"')
    assert command("solve", "lines.csv", "--settings", "site/site.toml").status == 0
    assert (tmp_path / "site" / "routed.csv").exists()


def test_a_path_may_hold_any_kind_of_space(with_settings, tmp_path):
    name = "carts\u3000at\u00a010.csv"
    assert with_settings(f'out = "{name}"').status == 0
    assert (tmp_path / name).exists()


def test_requests_take_short_picks_and_pass_over_the_columns(solve_table, command, tmp_path):
    solve_table(LINES)
    lists = [{"id": "L", "picks": [{"id": "1", "sku": "GEL", "quantity": 5}]}]
    request = {"id": "r", "pick_lists": lists, "stock": [{"sku": "GEL", "quantity": 3, "location": "A1-02"}]}
    (tmp_path / "r.json").write_text(json.dumps(request))
    (tmp_path / "site.toml").write_text('layout = "floor.toml"\nshort-picks = true\n[column]\nrank = "Kg"')
    assert command("solve", "r.json", "--settings", "site.toml", "--json").result["short"][0]["quantity"] == 2


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("cart-order = 2", '"cart-order" is no setting. Did you mean "cart-orders"?'),
        ('cart-orders = "two"', "a whole number is needed"),
        ("cart-orders = true", "a whole number is needed"),
        ("cart-orders = 0", "the least is 1"),
        ('restock = "yes"', "true or false"),
        ('date-order = "ymd"', "one of dmy, mdy"),
        ("[column]\norder = 3", "headers in quotes"),
        ("speed =", "not TOML"),
    ],
)
def test_a_bad_setting_is_named(with_settings, settings, words):
    done = with_settings(settings)
    assert (done.status, "site.toml" in done.notes, words in done.notes) == (2, True, True)


def test_the_file_may_hold_every_flag_of_every_command_and_no_other_key():
    flags = {flag[2:].replace("-", "_") for each in surface.commands().values() for flag in each["flags"]}
    known = {*setting_types(), *OF_COMMANDS, *(f"{role}_column" for role in ROLES_WITH_A_SETTING)}
    assert flags - {"settings", "version"} == known


@pytest.mark.parametrize(
    "line", [r'layout = "C:\Users\site\floor.toml"', r'stock = "data\new\table.csv"', r'crew = "\\server\x\crew.csv"']
)
def test_a_path_with_backslashes_in_double_quotes_is_explained(command, tmp_path, line):
    (tmp_path / "site.toml").write_text(line)
    done = command("solve", "lines.csv", "--settings", "site.toml")
    assert (done.status, "backslash" in done.notes, "single quotes" in done.notes) == (2, True, True)
