"""Rows that need no cleaning skip it, which must never let a bad value through."""

import pytest

from studies.study.services import update_study
from studies.worksheet.cleaning import RowCleaner

SOUND = {"item": "Pump", "severity": 1, "ft_feasible": True, "interval": 2.0, "extra": {"by": "x"}}
UNSOUND = [
    *({"item": value} for value in ("", " ", None, "a\0", 7, ["Pump"], "x" * 40_000)),
    *({"severity": value} for value in (True, 1.0, 11, "1", None)),
    *({"extra": value} for value in ({}, None, {"by": ""}, {"by": 1}, {"other": "x"})),
    {"ft_feasible": 1},
    {"interval": 2},
    {"interval": float("nan")},
    {"failure_consequence": ""},
    {"rpn": 4},
]


@pytest.mark.parametrize("typed", [False, True])
def test_only_rows_that_cleaning_would_not_change_are_left_as_they_are(engineer, study, typed):
    update_study(engineer, study, extra_columns=[{"label": "By"}])
    cleaner = RowCleaner(study, typed=typed)
    assert cleaner.leaves_as_they_are([SOUND, {"item": "Fan"}, {}])
    assert not cleaner.leaves_as_they_are([SOUND, "Pump"])
    for values in UNSOUND:
        assert not cleaner.leaves_as_they_are([values]), values
        assert not cleaner.leaves_as_they_are([SOUND, SOUND | values]), values
