import random
import re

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
    assert Pattern(pattern).read(" ".join(code.split()))[:2] == (aisle, bay)
    assert Pattern(pattern).read(Pattern(pattern).sample(aisle, bay))[:2] == (aisle, bay)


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


@pytest.mark.parametrize(
    "code", ["B-07-2;A-07-1", "B-07-2, Dock", "B-07-2 / B-08-1", "B-07-2 or A-99-1", "B-07-2\nB-08-1"]
)
def test_several_bins_in_one_code_are_rejected(code):
    assert "several bins" in distance_to(code)


@pytest.mark.parametrize(
    ("patterns", "code", "expected"),
    [
        (["{aisle}{bay}{level}", "{aisle:1}{bay:2}{level:2}"], "B070C", 'has no bay "070"'),
        (["{aisle}{bay}{level}", "{aisle:1}{bay:2}{level:2}"], "B0702", 26),
        (["{aisle}-{bay}-{level}", "{zone}-{aisle}-{bay}-{level}"], "A-B-07-1", 26),
        (["{aisle}-{bay}-{level}", "{aisle}-{level}-{bay}-{slot}"], "B-07-08-1", "different places"),
    ],
)
def test_a_second_pattern_places_only_what_the_first_does_not_claim(patterns, code, expected):
    found = distance_to(code, patterns=patterns)
    assert expected in found if isinstance(expected, str) else found == expected


@pytest.mark.parametrize(
    ("pattern", "codes", "words"),
    [
        ("{hall}-{aisle}-{bay}", ["UP-B-07", "DOWN-B-08"], '{hall}, so "DOWN", "UP"'),
        ("{aisle}-{bay}-{level}", ["B-07-1-2"], '"B-07-1-2" have more parts'),
        ("{hall}-{aisle}-{bay}", ["UP-B-07", "up-B-08", "DOWN-A-7"], None),
        ("{level}-{aisle}-{bay}-{slot}", ["1-B-07-1", "2-B-07-2"], None),
    ],
)
def test_a_result_warns_where_an_ignored_part_may_matter(pattern, codes, words):
    layout = TWO_AISLES | {"codes": RULE | {"patterns": [pattern]}}
    for _ in range(2):  # The second time, the codes are remembered.
        result = solved(request(layout=layout, picks=[{"id": code, "location": code} for code in codes]))
        assert [words in each["message"] for each in result.get("warnings", [])] == ([True] if words else [])


def test_a_damaged_code_is_rejected_or_placed_by_its_own_aisle_and_bay():
    rng, places = random.Random(1), {("b", "7"): 26, ("b", "8"): 27, ("a", "7"): 5}
    placed = 0
    for _ in range(1500):
        code = list("B-07-2")
        for _ in range(rng.randint(1, 3)):
            code.insert(rng.randint(0, len(code)), rng.choice([*"AB078- ;,/é\0", "A-7-1"]))
        found, (aisle, bay, *rest) = distance_to("".join(code)), "".join(code).lower().split("-")
        if not isinstance(found, str):
            assert found == places[aisle.strip(), bay.strip().lstrip("0")]
            assert not re.search(r"[;,]\W*\w|[-/ ][ab]-\w+-\w", "-".join(rest)), code
            placed += 1
    assert placed > 100


def test_a_damaged_pattern_is_read_or_refused_with_its_field():
    rng, outcomes = random.Random(2), set()
    for _ in range(300):
        text = list("{aisle}-{bay:2}-{level}")
        for _ in range(rng.randint(1, 2)):
            text[rng.randrange(len(text))] = rng.choice([*"{}:09(*\\ ", "", "{bay}"])
        found = distance_to("B-07-2", patterns=["".join(text)])
        outcomes.add("placed" if found == 26 else "refused" if "$.layout.codes.patterns[0]" in found else found[:17])
    assert outcomes == {"placed", "refused", 'location "B-07-2"'}
