import random

import pytest

from pickroute.solver.floors.locations.patterns import Pattern
from support.cases import TWO_AISLES, request, solved

RULE = {"patterns": ["{aisle}-{bay}-{level}"], "bays": [{"y": {"07": 8.5, "08": 9}}, {"aisles": ["A"], "y": {"7": 1}}]}


def distance_to(code, **changes):
    layout = TWO_AISLES | {"locations": {"Dock": {"aisle": "A", "y": 2}}, "codes": RULE | changes}
    result = solved(request(layout=layout, picks=[{"id": "l1", "location": code}]))
    faults = [result["error"]] if "error" in result else result["rejected"]
    return faults[0]["message"] if faults else result["distance"]


@pytest.mark.parametrize(
    ("pattern", "code", "aisle", "bay"),
    [
        ("{aisle}-{bay}-{level}", "01-02-03", "01", "02"),
        ("{aisle} {level} {bay}", "21  C 108", "21", "108"),
        ("{zone}-{aisle}-{bay}-{level}-{slot}", "1-A-03-B-03", "A", "03"),
        ("{aisle}-{aisle}-{bay}-{level}-{slot}", "1-A-03-B-03", "1A", "03"),
        ("{zone}-{aisle}-{bay}{level}", "A1-24-006A", "24", "006"),
        ("{aisle}X{bay}", "050x22", "050", "22"),
        ("{aisle}{side}{bay}", "050X22", "050", "22"),
        ("{aisle}/{bay}/{level}", "03/FF/002", "03", "FF"),
        ("WH/Stock/Shelf {bay}", "WH/Stock/Shelf 1", "", "1"),
        ("{aisle:3}{bay:2}{slot:3}", "A1119504", "A11", "19"),
        ("{aisle}{bay:2}{slot:3}", "A119504", "A1", "19"),
    ],
)
def test_a_pattern_reads_each_shape_of_code_and_its_own_samples(pattern, code, aisle, bay):
    assert Pattern(pattern).read(code) == (aisle, bay)
    assert Pattern(pattern).read(Pattern(pattern).sample(aisle, bay)) == (aisle, bay)


def test_no_pattern_backtracks():
    # With plain greedy groups, these would not end within the test's time limit.
    assert Pattern("{aisle}" + "-{}" * 60 + "!").read("-" * 255) is None
    assert Pattern("{aisle}" + "{}" * 100 + "!").read("1a" * 127) is None
    rng = random.Random(0)
    for _ in range(300):
        text = "{bay}" + "".join(rng.choices(["{}", "{:1}", "a", "1", "-", "(", "*"], k=50))
        assert Pattern(text + "!").read("".join(rng.choices("a1-", k=255))) is None


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("B-07-2", 26),
        (" b-7-x ", 26),
        ("A-007-1", 5),
        ("dock ", 7),
        ("A-08-1", 'aisle "A" has no bay "08"'),
        ("C-07-1", 'there is no aisle "C"'),
        ("B07", "it does not fit"),
    ],
)
def test_a_request_places_codes_by_rule_and_by_table(code, expected):
    found = distance_to(code)
    assert expected in found if isinstance(expected, str) else found == expected


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"patterns": ["{aisle-{bay}"]}, "stray brace"),
        ({"patterns": ["{ailse}-{bay}"]}, "has no {aisle}"),
        ({"patterns": ["{aisle}-{level}"]}, "has no {bay}"),
        ({"bays": [{"y": {"1": 31}}]}, "outside aisle"),
        ({"bays": [{"y": {"1": 3, "01": 4}}]}, "cannot tell"),
    ],
)
def test_a_bad_rule_is_an_error_in_the_layout(changes, words):
    message = distance_to("A-7-1", **changes)
    assert words in message and "$.layout.codes" in message


def test_letter_case_is_not_forgiven_where_it_tells_bins_apart():
    layout = TWO_AISLES | {"locations": {"ab": {"aisle": "A", "y": 1}, "AB": {"aisle": "B", "y": 1}}}
    picks = [{"id": code, "location": code} for code in ("ab", "AB", "Ab")]
    assert [line["id"] for line in solved(request(layout=layout, picks=picks))["rejected"]] == ["Ab"]
