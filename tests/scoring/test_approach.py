import pytest

from scoring.assessment import Rules, derive
from scoring.shipped import SHIPPED
from scoring.terms import StudyKind

BY_MATRIX = Rules(SHIPPED["lubricant-5"], StudyKind.LUBRICANT)
BY_THRESHOLD = Rules(SHIPPED["lubricant-5"], StudyKind.LUBRICANT, criticality_threshold=6)

# The cells of each approach, as (occurrence, severity).
CELLS = {
    ("tolerable", "RUN_TO_FAILURE"): {(1, 1), (1, 2), (2, 1)},
    ("inspect", "FIXED_TIME"): {(1, 3), (1, 4), (2, 2), (2, 3), (3, 1), (3, 2), (4, 1)},
    ("test", "CONDITION_BASED"): {(1, 5), (2, 4), (2, 5), (3, 3), (3, 4), (3, 5)}
    | {(4, 2), (4, 3), (4, 4), (5, 1), (5, 2), (5, 3)},
    ("modify_design", "REDESIGN"): {(4, 5), (5, 4), (5, 5)},
}


def outcome(occurrence, severity, rules=BY_MATRIX, **more):
    row = derive({"severity": severity, "occurrence": occurrence, **more}, rules)
    return row["approach"], row["strategy_type"]


def test_all_25_cells_of_the_matrix_give_their_approach_and_strategy():
    found = {(o, s): outcome(o, s) for o in range(1, 6) for s in range(1, 6)}
    assert found == {cell: expected for expected, cells in CELLS.items() for cell in cells}


def test_a_ten_point_matrix_spreads_each_cell_over_two_ranks():
    ten = Rules(SHIPPED["standard-10"], StudyKind.LUBRICANT)
    for expected, cells in CELLS.items():
        for o, s in cells:
            assert outcome(2 * o, 2 * s, ten) == outcome(2 * o - 1, 2 * s - 1, ten) == expected


def test_a_threshold_replaces_the_matrix_and_includes_its_own_value():
    assert outcome(2, 3, BY_THRESHOLD) == ("test", "CONDITION_BASED")
    assert outcome(1, 5, BY_THRESHOLD) == ("inspect", "FIXED_TIME")


@pytest.mark.parametrize("override", [None, "RUN_TO_FAILURE"])
def test_a_tolerable_mode_that_could_do_harm_is_redesigned(override):
    harmful = {"failure_consequence": "EVIDENT_ENVIRONMENTAL", "strategy_override": override}
    assert outcome(1, 1, **harmful) == ("tolerable", "REDESIGN")


def test_there_is_no_approach_until_both_ratings_are_given():
    assert outcome(None, 3) == (None, None)


def test_only_a_lubricant_study_has_an_approach():
    assert outcome(3, 3, Rules(SHIPPED["lubricant-5"], StudyKind.EQUIPMENT)) == (None, None)
