"""A sheet with our own labels and a "Row ID" column is taken as it stands."""

import csv
import io
import random

import pytest
import xlsxwriter

from scoring.assessment import Rules, derive, violations
from scoring.shipped import SHIPPED
from scoring.terms import StudyKind
from studies.importing.reading import read_worksheet
from studies.worksheet.fields import FIELDS, WRITTEN, Field, Kind
from tests.studies.importing.reading.files import fields, read

RULES = Rules(SHIPPED["standard-10"], StudyKind.EQUIPMENT)
TEXTS = [
    "Total",
    "ditto",
    "Note: x",
    " padded ",
    "=1+1",
    "'+",
    "#REF!",
    "7",
    "a\nb",
    'a, "b"',
    "Severity",
    "失效",
]
EXTRAS = ["Owner", "Sev", "Severity"]


def random_value(field: Field, chance: random.Random):
    if field.choices:
        return chance.choice(list(field.choices)).value
    return {
        Kind.TEXT: chance.choice(TEXTS),
        Kind.RATING: chance.randint(1, 10),
        Kind.ANSWER: chance.random() < 0.5,
        Kind.INTEGER: chance.randint(1, 9),
        Kind.NUMBER: chance.choice([0.125, 7.2e-6, 1.0]),
    }[field.kind]


def random_row(chance: random.Random) -> dict:
    share = chance.choice([0.1, 0.5, 0.9])
    row = {n: random_value(f, chance) for n, f in WRITTEN.items() if chance.random() < share}
    row["extra"] = {chance.choice(EXTRAS): chance.choice(TEXTS)}
    return random_row(chance) if violations(row, RULES) else row


def shown(field: Field, value):
    if value is None:
        return ""
    if field.choices:
        return field.choices(value).label
    if field.kind is Kind.ANSWER:
        return "Yes" if value else "No"
    return ", ".join(value) if field.kind is Kind.FIELD_NAMES else value


def lines_of(rows: list[dict]) -> list[list]:
    lines = [[*(field.label for field in FIELDS), *EXTRAS, "Row ID"]]
    for number, row in enumerate(rows):
        values = row | dict(derive(row, RULES))
        extras = (row["extra"].get(label, "") for label in EXTRAS)
        lines.append([*(shown(f, values.get(f.name)) for f in FIELDS), *extras, f"r{number}"])
    return lines


def to_xlsx(lines: list[list]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_formulas": False}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write(0, 0, "Failure mode study")
        for number, line in enumerate(lines, 2):
            sheet.write_row(number, 0, line)
    return file.getvalue()


def to_csv(lines: list[list]) -> bytes:
    text = io.StringIO()
    for line in lines:
        csv.writer(text).writerow(f"'{c}" if str(c).startswith(tuple("=+-@'")) else c for c in line)
    return text.getvalue().encode()


@pytest.mark.parametrize("write", [to_xlsx, to_csv])
def test_every_field_comes_back_as_it_was_written(write):
    chance = random.Random(4)
    rows = [random_row(chance) for _ in range(150)]
    reading = read_worksheet(write(lines_of(rows)), profile=RULES.profile)
    assert reading.rows == rows
    assert reading.row_ids == [f"r{number}" for number in range(150)]
    assert (reading.warnings, reading.extra_columns) == ([], EXTRAS)


def test_a_line_added_offline_has_no_row_id_and_inherits_nothing():
    reading = read(
        "Row ID | Item | Failure mode | Cause | Severity\n12 | Pump | Leaks | Wear | 7\n| | | Grit"
    )
    assert reading.rows[1] == {"failure_cause": "Grit"}
    assert reading.row_ids == ["12", ""]


def test_another_teams_file_has_no_row_ids():
    assert read("Item | Failure mode | Severity\nPump | Leaks | 7").row_ids is None


@pytest.mark.parametrize("heading", ["label", "name"])
def test_our_labels_and_field_names_are_known_without_a_row_id(heading):
    chance = random.Random(1)
    row = {name: random_value(field, chance) for name, field in WRITTEN.items()}
    row |= {name: f"Some {name}" for name, field in WRITTEN.items() if field.kind is Kind.TEXT}
    row |= {"strategy_override": "REDESIGN", "extra": {}}
    line = lines_of([row])[1][: len(FIELDS)]
    reading = read_worksheet(to_csv([[getattr(field, heading) for field in FIELDS], line]))
    assert fields(reading) == [f.name if f.name in (*WRITTEN, "rpn") else None for f in FIELDS]
    assert reading.rows[0] | {"extra": {}} == row
