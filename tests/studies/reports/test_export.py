import csv
import io
import random

import pytest

from studies.importing.reading import read_worksheet
from studies.importing.round_trip.row_ids import origins
from studies.worksheet.fields import WRITTEN
from studies.worksheet.selectors import as_values, rows_of
from tests.studies.importing.reading.test_exported import random_row
from tests.studies.reports.files import exported, workbook

FORMULAS = ["=1+1", "+49 89", "-5 °C", "@SUM(A1)", '=HYPERLINK("x","y")']
AWKWARD = [
    *FORMULAS,
    "{=1+1}",
    "'=1",
    "<r><t>x</t></r>",
    "_x000D_ & <b>",
    "007",
    "a\nb",
    "😀 ≤ é",
    "TRUE",
]
OWN = ["Owner", "Severity", "=Cost", "Row ID", "Row no."]


def as_read(study):
    """The study's rows as the importer should give them."""
    study.refresh_from_db()
    labels = {column["key"]: column["label"] for column in study.extra_columns}
    return [
        {name: row[name] for name in WRITTEN if row[name] not in (None, "")}
        | {"extra": {labels[key]: text for key, text in row["extra"].items()}}
        for row in as_values(rows_of(study))
    ]


@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_an_export_is_read_back_as_the_same_rows(api, url, study, format):
    chance = random.Random(7)
    columns = api.patch(url, {"extra_columns": [{"label": label} for label in OWN]}).json()
    keys = [column["key"] for column in columns["extra_columns"]]
    rows = [random_row(chance) | {"asset_tag": ""} for _ in range(60)]
    rows += [{"item": text, "failure_mode": text} for text in AWKWARD]
    rows = [row | {"extra": {chance.choice(keys): chance.choice(AWKWARD)}} for row in rows]
    added = api.post(f"{url}rows/", rows)
    assert added.status_code == 201, added.content
    reading = read_worksheet(exported(api, url, format), profile=study.rules.profile)
    assert reading.warnings == []
    assert reading.extra_columns == OWN
    assert reading.rows == as_read(study)
    assert origins(study, reading.row_ids) == [(r["id"], study.change_number) for r in added.json()]


def test_text_like_a_formula_is_text_on_every_sheet(api, url):
    api.patch(url, {"title": "=2+2", "operating_context": "=3+3"})
    api.post(f"{url}rows/", [{"item": text, "task_name": text} for text in FORMULAS])
    book = workbook(api, url)
    cells = [cell for sheet in book for line in sheet.iter_rows() for cell in line]
    assert {c.value for c in cells if c.data_type == "s"} >= {*FORMULAS, "=2+2"}
    assert all(c.value.startswith("=IF(") for c in cells if c.data_type == "f")


def test_no_csv_cell_starts_like_a_formula(api, url):
    api.post(f"{url}rows/", [{"item": text} for text in FORMULAS])
    data = exported(api, url, "csv")
    assert data.startswith(b"\xef\xbb\xbf")
    lines = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    assert [line["Item"] for line in lines] == [f"'{text}" for text in FORMULAS]
