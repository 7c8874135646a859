"""Whatever is done to a sample, it gives sound rows or a refusal. FUZZ_ROUNDS lengthens the run."""

import os
import random
import re
from contextlib import suppress
from functools import cache

import pytest

from scoring.assessment import Rules, derive, violations
from scoring.shipped import SHIPPED
from scoring.terms import StudyKind
from studies.importing.reading import Unreadable, read_asset_register, read_worksheet
from studies.importing.reading.spreadsheets.formats import read_sheets
from studies.worksheet.fields import WRITTEN
from tests.studies.importing.reading.files import FORMS, as_csv, grid
from tests.studies.importing.reading.mutations import (
    with_bytes_damaged,
    with_cells_damaged,
    with_xml_damaged,
)

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
RULES = Rules(SHIPPED["standard-10"], StudyKind.EQUIPMENT)
REGISTER = "Register\nTag | Name | Parent | Class\nP-101 | Feed pump | CW | Pump\nCW | Cooling"


def check(data: bytes) -> None:
    with suppress(Unreadable):
        reading = read_worksheet(data, profile=RULES.profile)
        assert len(reading.rows) == len(reading.sources) > 0
        for row in reading.rows:
            assert row.keys() <= {*WRITTEN, "extra"}
            assert "\\x00" not in repr(row)
            assert not violations(row, RULES)
            assert dict(derive(row, RULES))["rpn"] in (None, *range(1, 1001))
        assert all(re.fullmatch(r"[A-Z]+\d+", warning.cell) for warning in reading.warnings)


@cache
def lines_of(name: str) -> list[list[str]]:
    sheet = read_sheets((FORMS / name).read_bytes(), lambda text: False)[0]
    return [sheet.row(row) for row in range(sheet.height)]


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize(
    ("name", "damage", "times"),
    [
        ("spanish-cp1252.csv", with_bytes_damaged, 60),
        ("tab-text.xls", with_bytes_damaged, 60),
        ("classic-form.xls", with_bytes_damaged, 3),
        ("classic-form.xlsx", with_bytes_damaged, 1),
        ("classic-form.xlsx", with_xml_damaged, 3),
        ("classic-form.ods", with_xml_damaged, 2),
    ],
)
def test_a_damaged_file_is_read_or_refused(name, damage, times, seed):
    chance = random.Random(seed)
    for _ in range(times):
        check(damage((FORMS / name).read_bytes(), chance))


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize(
    "name", ["classic-form.xlsx", "seven-step-form.xlsx", "rcm-decisions.xlsx"]
)
def test_a_worksheet_with_damaged_cells_is_read_or_refused(name, seed):
    chance = random.Random(seed)
    for _ in range(20):
        check(with_cells_damaged(lines_of(name), chance))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_register_gives_unique_tags_or_is_refused(seed):
    chance = random.Random(seed)
    for _ in range(30):
        cells = with_cells_damaged(grid(REGISTER), chance)
        for data in cells, with_bytes_damaged(as_csv(REGISTER), chance):
            with suppress(Unreadable):
                tags = [row["tag"] for row in read_asset_register(data).rows]
                assert len(set(filter(None, tags))) == len(tags)
