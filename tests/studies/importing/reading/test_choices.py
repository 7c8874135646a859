"""Choosing sheets and correcting the guess."""

import pytest

from studies.importing.reading import NoTable, Unreadable, read_worksheet
from tests.studies.importing.reading.files import as_xlsx, column, fields, ratings, read, warned

HEADER = "Item | Failure mode | Effect | S | O | D"
WORKBOOK = as_xlsx(
    {
        "Cover": "Failure mode and effects analysis\nPlant: | North",
        "Old": f"{HEADER}\n" + 5 * "Pump | Stale | None | 1 | 1 | 1\n",
        "Scales": "Effect | Criteria: severity of effect | Ranking\n"
        "Hazardous | May hurt | 10\nNone | Unnoticed | 1",
        "Example": f"{HEADER}\n" + 4 * "Car | Flat tyre | Late | 5 | 2 | 2\n",
        "Pumps": f"{HEADER} | Owner\nPump | Leaks | Floods | 7 | 3 | 4 | Fitters\n"
        "| Seizes | Trips | 8 | 2 | 3",
        "Fans": "Failure mode | D | O | S | Zone\nSnaps | 2 | 6 | 5 | Roof",
        "Follow-up": "Failure mode | Action\n" + 9 * "Leaks | Reseal it\n",
    },
    hidden=["Old"],
)


def test_the_likeliest_sheet_is_read_and_the_others_are_named():
    reading = read_worksheet(WORKBOOK)
    assert column(reading, "failure_mode") == ["Leaks", "Seizes"]
    assert [(s.name, s.chosen, s.header_row, s.row_count) for s in reading.sheets][2:6] == [
        ("Scales", False, None, 0),
        ("Example", False, 1, 4),
        ("Pumps", True, 1, 2),
        ("Fans", False, 1, 1),
    ]
    assert "“Fans” (1)" in warned(reading)["A1"]


def test_several_sheets_go_into_one_reading_each_by_its_own_header():
    shares = []
    reading = read_worksheet(WORKBOOK, sheets=["fans", "Pumps"], progress=shares.append)
    assert ratings(reading) == [(7, 3, 4), (8, 2, 3), (5, 6, 2)]
    assert reading.sources == [("Pumps", 2), ("Pumps", 3), ("Fans", 2)]
    assert reading.extra_columns == ["Owner", "Zone"]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_an_unknown_sheet_is_refused_with_the_names_there_are():
    with pytest.raises(Unreadable, match=r"no sheet named “Valves”.*“Pumps”"):
        read_worksheet(WORKBOOK, sheets=["Valves"])


MISLABELLED = """
Step | FailureConsequence | B | FailureEffect | A | E
Solder | Rework | 4 | Cold joint | 5 | 2"""


@pytest.mark.parametrize(
    "mapping",
    [
        {"FailureEffect": "failure_mode"},
        {"failure effect": "failure_mode"},
        {"D": "failure_mode"},
        {"failure_mode": "FailureEffect"},
        {"failure_mode": "D", "failure_effect": "FailureConsequence"},
    ],
)
def test_a_partial_mapping_in_either_direction_corrects_the_guess(mapping):
    assert "failure mode" in warned(read(MISLABELLED))["A1"]
    reading = read(MISLABELLED, mapping=mapping)
    assert fields(reading) == [
        "item",
        "failure_effect",
        "severity",
        "failure_mode",
        "occurrence",
        "detection",
    ]
    assert reading.warnings == []


def test_a_mapping_by_headings_that_look_like_letters_goes_by_the_headings():
    mapping = {
        "FailureEffect": "failure_mode",
        "B": "severity",
        "A": "occurrence",
        "E": "detection",
    }
    assert ratings(read(MISLABELLED, mapping=mapping)) == [(4, 5, 2)]
    assert ratings(read(MISLABELLED, mapping={"severity": "B", "occurrence": "A"})) == [(4, 5, 2)]


def test_the_previews_own_mapping_changes_nothing():
    guessed = read(MISLABELLED)
    mapping = {column.letter: column.field for column in guessed.sheets[0].columns}
    assert read(MISLABELLED, mapping=mapping).rows == guessed.rows


def test_a_column_can_be_ignored_or_kept_as_an_extra():
    reading = read(
        f"{HEADER}\nPump | Leaks | Floods | 7 | 3 | 4",
        mapping={"Item": None, "Effect": "extra", "F": "ignore"},
    )
    assert reading.rows == [
        {"failure_mode": "Leaks", "severity": 7, "occurrence": 3, "extra": {"Effect": "Floods"}}
    ]


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ({"Mode": "failure_mode"}, "column “Mode”, which is not in the file"),
        ({"failure_mode": "Mode"}, "column “Mode”, which is not in the file"),
        ({"Step": "stage"}, "neither is a field"),
        ({"Step": "rpn_category"}, "neither is a field"),
        ({"Step": 3}, "pairs column headings"),
        ({"C": "severity", "F": "severity"}, "columns C and F"),
    ],
)
def test_a_faulty_mapping_is_refused_with_its_cause(mapping, message):
    with pytest.raises(Unreadable, match=message):
        read(MISLABELLED, mapping=mapping)


def test_headings_in_unknown_words_are_offered_for_mapping():
    table = "Vikatapa-analyysi\nOsa | Vikatapa | Vakavuus\nPumppu | Vuotaa | 7"
    with pytest.raises(NoTable, match="No worksheet header") as refusal:
        read(table)
    assert [c.header for c in refusal.value.sheets[0].columns] == ["Osa", "Vikatapa", "Vakavuus"]
    reading = read(table, mapping={"Osa": "item", "B": "failure_mode", "C": "severity"})
    assert reading.rows == [{"item": "Pumppu", "failure_mode": "Vuotaa", "severity": 7}]


def test_the_header_line_can_be_given():
    table = (
        f"{HEADER}\nPump | Leaks | Floods | 7 | 3 | 4\n\n{HEADER}\nFan | Snaps | Stops | 5 | 6 | 2"
    )
    assert column(read(table, header_row=4), "failure_mode") == ["Snaps"]
    with pytest.raises(Unreadable, match=r"Line 3 .* is empty"):
        read(table, header_row=3)


def test_an_empty_template_is_refused():
    with pytest.raises(NoTable, match="no rows under the header on line 1"):
        read(HEADER)
