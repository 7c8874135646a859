import pytest

from studies.importing.reading import read_worksheet
from tests.studies.importing.reading.files import (
    as_xlsx,
    column,
    ratings,
    read,
    warned,
    with_cell,
)

HEADER = "Item | Function | Failure mode | Effect | S | Cause | O | D | RPN | Action"
LEAK = "Pump | Move water | Seal leaks | Pit floods | 7 | Ran dry | 3 | 4 | 84"
SNAP = "Fan | Move air | Belt snaps | Oven stops | 5 | Too tight | 6 | 2 | 60"


def under_header(*lines: str):
    return read("\n".join((HEADER, *lines)))


def test_a_further_cause_shares_the_mode_its_effect_and_its_severity():
    reading = under_header(LEAK, "| | | | | Grit | 2 | 5")
    assert reading.rows[1] == reading.rows[0] | {
        "failure_cause": "Grit",
        "occurrence": 2,
        "detection": 5,
    }


def test_a_further_cause_does_not_share_occurrence_or_detection():
    assert ratings(under_header(LEAK, "| | | | | Grit")) == [(7, 3, 4), (7, None, None)]


def test_a_new_mode_inherits_its_parents_but_no_rating():
    assert under_header(LEAK, "| | Casing cracks | | | Frost").rows[1] == {
        "item": "Pump",
        "function_description": "Move water",
        "failure_mode": "Casing cracks",
        "failure_cause": "Frost",
    }


def test_nothing_continues_across_a_new_parent():
    assert under_header(LEAK, "Fan | | | | | Dust | 2 | 2").rows[1] == {
        "item": "Fan",
        "failure_cause": "Dust",
        "occurrence": 2,
        "detection": 2,
    }


def test_a_severity_merged_over_two_modes_is_stated_for_both():
    table = f"{HEADER}\n{LEAK}\n| | Casing cracks | | | Frost | 1 | 2"
    reading = read_worksheet(as_xlsx(table, "D2:D3 E2:E3"))
    assert ratings(reading) == [(7, 3, 4), (7, 1, 2)]
    assert column(reading, "failure_effect") == ["Pit floods", "Pit floods"]


def test_a_further_action_or_effect_joins_the_row_above():
    reading = under_header(f"{LEAK} | Flush it", "| | | | | | | | | Train", "| | | Floor is wet")
    assert column(reading, "recommended_action") == ["Flush it\nTrain"]
    assert column(reading, "failure_effect") == ["Pit floods\nFloor is wet"]


def test_a_further_effect_with_its_own_severity_is_a_row():
    reading = under_header(LEAK, "| | | Someone slips | 9")
    assert ratings(reading) == [(7, 3, 4), (9, 3, 4)]
    assert column(reading, "failure_cause") == ["Ran dry", "Ran dry"]


def test_an_outline_gives_one_row_for_each_cause():
    reading = under_header(
        "Pump",
        "| Move water",
        "| | Seal leaks | Pit floods | 7",
        "| | | | | Ran dry | 3 | 4",
        "| | | | | Grit | 2 | 5",
    )
    assert reading.rows == under_header(LEAK, "| | | | | Grit | 2 | 5").rows


def test_a_function_with_no_failures_yet_is_a_row():
    reading = under_header(LEAK, "| Hold pressure", SNAP, "Valve | Stop the flow")
    assert column(reading, "function_description") == [
        "Move water",
        "Hold pressure",
        "Move air",
        "Stop the flow",
    ]
    assert ratings(reading)[1] == (None, None, None)


def test_ditto_marks_repeat_the_cell_above():
    reading = under_header(LEAK, '" | ditto | Casing cracks | Same as above | " | Frost | 1 | 2')
    assert reading.rows[1]["item"] == "Pump"
    assert reading.rows[1]["failure_effect"] == "Pit floods"
    assert ratings(reading)[1] == (7, 1, 2)


@pytest.mark.parametrize(
    "aside",
    [
        "SECTION 2: AIR SIDE",
        "| | | | | | | | 0",
        "| | | | 0 | | 0 | 0 | 0",
        "| | | | | | | | #VALUE!",
        "Page 1 of 2",
        "| | High risk: RPN > 100",
        "Prepared by: | Maintenance | Approved by: | Operations",
        "| | Checked by | Operations",
        "Note: ratings follow the site's own scales",
        "| | | | | | | Total | 144",
        "| | Average | | 6 | | 4.5 | 3 | 72",
        HEADER,
        f"Page 1\n\nCooling FMEA\n{HEADER}",
    ],
)
def test_lines_that_describe_no_failure_give_no_row(aside):
    expected = under_header(LEAK, SNAP).rows
    for lines in (LEAK, aside, SNAP), (LEAK, SNAP, "", aside):
        reading = under_header(*lines)
        assert (reading.rows, reading.warnings) == (expected, [])


def test_a_group_continues_over_a_repeated_page_header():
    reading = read(
        f"Cooling FMEA\n{HEADER}\n{LEAK}\nCooling FMEA\n{HEADER}\n| | | | | Grit | 2 | 5"
    )
    assert column(reading, "item") == ["Pump", "Pump"]
    assert ratings(reading) == [(7, 3, 4), (7, 2, 5)]


def test_failures_that_sound_like_footers_are_rows():
    names = [
        "Total loss of flow",
        "Sheet jams",
        "Date misprinted",
        "Sample lost",
        "Key shears",
        "Scale",
    ]
    reading = read("Failure mode | Cause | S\n" + "\n".join(f"{name} | Wear |" for name in names))
    assert column(reading, "failure_mode") == names


def test_items_that_sound_like_footers_are_rows():
    names = ["Sheet", "Key", "Scale", "Form", "Source", "Sample", "Sign off", "Notes"]
    reading = read(
        "Item | Failure mode | Cause\n" + "\n\n".join(f"{n} | Fails | Wear" for n in names)
    )
    assert column(reading, "item") == names


def test_a_numbered_template_adds_nothing_for_its_unused_lines():
    reading = read("""
        No | Failure mode | S | O | D | RPN | Risk level
        1 | Seal leaks | 7 | 3 | 4 | 84 | Medium risk
        2 | | | | | 0 | Low risk
        3 | | | | | 0 | Low risk""")
    assert column(reading, "extra") == [{"No": "1", "Risk level": "Medium risk"}]


def test_a_legend_under_the_table_gives_no_rows():
    reading = read("""
        Failure mode | Cause | S | O | D
        Seal leaks | Wear | 7 | 3 | 4

        Severity scale
        Hazardous | Someone may be hurt | 10
        Minor | Barely noticed | 2""")
    assert column(reading, "failure_mode") == ["Seal leaks"]
    assert "legend" in warned(reading)["A4"]


def test_a_line_marked_as_an_example_is_left_out_and_named():
    reading = under_header("Example: Car | Drive | Flat tyre | Late | 5 | Nail | 2 | 2 | 20", LEAK)
    assert column(reading, "failure_mode") == ["Seal leaks"]
    assert "example" in warned(reading)["A2"]


def test_a_second_table_is_read_by_its_own_header():
    reading = under_header(
        LEAK, "", "Failure mode | Detection | Occurrence | Severity", "Jams | 1 | 2 | 3"
    )
    assert ratings(reading) == [(7, 3, 4), (3, 2, 1)]
    assert "different header" in warned(reading)["A4"]


@pytest.mark.parametrize(
    "line",
    [
        "Fan,Belt snaps,Age, heat,5,6,2",
        "Fan,Belt snaps,5,6,2",
        "Fan,Belt snaps,Age,,5,6,2",
    ],
)
def test_a_line_with_too_many_or_too_few_fields_gives_no_rating(line):
    data = (
        f"Item,Failure mode,Cause,S,O,D\nPump,Leaks,Wear,7,3,4\n{line}\nOven,Cools,Draught,2,2,2\n"
    )
    reading = read_worksheet(data.encode())
    assert ratings(reading) == [(7, 3, 4), (None, None, None), (2, 2, 2)]
    assert "5 | 6 | 2" in reading.rows[1]["import_note"]
    assert "fields where the header has 6" in warned(reading)["D3"]


def test_a_line_that_only_omits_its_trailing_blanks_is_sound():
    reading = read_worksheet(b"Failure mode,S,O,D,Action\nLeaks,7,3,4\nStops,2,2,2,Rewind\n")
    assert (ratings(reading), reading.warnings) == ([(7, 3, 4), (2, 2, 2)], [])


def test_cells_shifted_in_a_workbook_give_no_rating():
    table = """
        Failure mode | Cause | S | O | D | RPN | Action
        Leaks | Wear | 7 | 3 | 4 | 84
        Stops | 2 | 3 | 1 | 6"""
    reading = read_worksheet(as_xlsx(table))
    assert ratings(reading) == [(7, 3, 4), (None, None, None)]
    assert "shifted" in warned(reading)["C3"]


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<c r="E3" t="e"><f>X1</f><v>#REF!</v></c>', "formula's error"),
        ('<c r="E3"><f>X1</f><v></v></c>', "no stored value"),
        ('<c r="E3"><f>X1</f></c>', "no stored value"),
    ],
)
def test_a_broken_formula_is_not_a_blank_that_continues_the_rating_above(xml, cause):
    data = with_cell(as_xlsx(f"{HEADER}\n{LEAK}\n| | | | 1 | Grit | 2 | 5"), "E3", xml)
    reading = read_worksheet(data)
    assert ratings(reading) == [(7, 3, 4), (None, 2, 5)]
    assert cause in warned(reading)["E3"]


def test_an_rpn_formula_with_no_stored_value_needs_no_warning():
    data = with_cell(as_xlsx(f"{HEADER}\n{LEAK}"), "I2", '<c r="I2"><f>E2*G2*H2</f><v/></c>')
    reading = read_worksheet(data)
    assert (ratings(reading), reading.warnings) == ([(7, 3, 4)], [])


def test_a_mode_written_out_again_for_a_further_cause_keeps_its_effect_and_severity():
    repeated = under_header(LEAK, "Pump | Move water | Seal leaks | | | Grit | 2 | 5")
    assert repeated.rows == under_header(LEAK, "| | | | | Grit | 2 | 5").rows


def test_ratings_on_the_line_under_their_cause_complete_its_row():
    reading = under_header(LEAK.removesuffix("| 3 | 4 | 84"), "| | | | | | 3 | 4 | 84 | Flush it")
    assert reading.rows == under_header(f"{LEAK} | Flush it").rows


def test_a_mode_under_an_effect_has_its_severity_only_if_the_stated_rpn_proves_it():
    reading = read("""
        Effect | S | Failure mode | O | D | RPN
        Pit floods | 7 | Seal leaks | 3 | 4 | 84
        | | Hose bursts | 2 | 4 | 56
        | | Plug falls out | 2 | 4""")
    assert ratings(reading) == [(7, 3, 4), (7, 2, 4), (None, 2, 4)]
    assert list(warned(reading)) == ["B3"]


def test_an_item_or_function_named_on_a_line_of_its_own_applies_to_the_rows_under_it():
    reading = read("""
        Failure mode | Cause | S
        System element: Shaft
        Function: Carry torque
        Snaps | Notch | 8
        System element: Seal
        Leaks | Wear | 4""")
    assert column(reading, "item") == ["Shaft", "Seal"]
    assert column(reading, "function_description") == ["Carry torque", None]


def test_text_wrapped_onto_the_next_line_is_no_new_failure():
    reading = under_header(LEAK, "| | at the drive end")
    assert column(reading, "failure_mode") == ["Seal leaks\nat the drive end"]
    assert list(warned(reading)) == ["C3"]


def test_a_later_state_of_a_cause_is_no_second_row():
    reading = read("""
        Fehler | B | Ursache | Vermeidung | A | E | RPZ
        Bruch | 8 | Kerbe | Radius | 3 | 4 | 96
        | | | Änderungsstand: 01.03.2020
        | | | Berechnung | 2 | 2 | 32""")
    assert ratings(reading) == [(8, 3, 4)]
    assert reading.rows[0]["import_note"] == "A (E4): 2\nE (F4): 2\nRPZ (G4): 32"
