import json
from pathlib import Path

import pytest

from scoring.assessment import Rules, derive, explain
from scoring.shipped import SHIPPED
from scoring.summary import summarise, tally
from scoring.terms import StudyKind

MILL = json.loads((Path(__file__).parents[1] / "reference/sag-mill.json").read_text("utf-8"))
RULES = Rules(SHIPPED["standard-10"], StudyKind.EQUIPMENT)


@pytest.mark.parametrize("field", ["rpn", "rpn_category", "strategy_type", "rcm_path"])
def test_the_mill_gives_the_worked_examples_answers(field):
    assert [derive(row, RULES)[field] for row in MILL["rows"]] == MILL["expected"][field]


def test_the_mill_gives_the_worked_examples_summary():
    summary = summarise(tally(derive(row, RULES) for row in MILL["rows"]), RULES)
    expected = MILL["expected"]["summary"]
    assert {key: summary[key] for key in expected} == expected
    assert summary["recommendations"][0].startswith("2 failure modes are high or critical")


def test_screening_alone_gives_the_housing_a_fixed_time_task():
    row = derive(MILL["rows"][3] | {"cbm_economically_viable": None}, RULES)
    assert row["rcm_path"] == MILL["expected"]["fourth_row_without_the_engineers_answer"]
    assert row["strategy_type"] == "FIXED_TIME"


def test_the_housings_steps_tell_an_assumed_answer_from_the_engineers():
    steps = explain(MILL["rows"][3], RULES).steps
    assert [(step.field, step.answer, step.assumed, step.basis) for step in steps] == [
        ("failure_consequence", "Evident, operational", False, ""),
        ("cbm_technically_feasible", "Yes", True, "severity 7 is at least 4"),
        ("cbm_economically_viable", "Yes", False, "answered by an engineer"),
    ]
