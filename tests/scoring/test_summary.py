from scoring.assessment import Rules, derive
from scoring.shipped import SHIPPED
from scoring.summary import Tally, summarise, tally
from scoring.terms import StudyKind

EQUIPMENT = Rules(SHIPPED["standard-10"], StudyKind.EQUIPMENT)
WORST = {"severity": 10, "occurrence": 10, "detection": 10}


def summary_of(*rows, rules=EQUIPMENT):
    return summarise(tally({**row, **derive(row, rules)} for row in rows), rules)


def test_an_empty_study_has_all_four_bands_and_no_average():
    summary = summary_of()
    assert summary["rpn_distribution"] == {"LOW": 0, "MEDIUM": 0, "HIGH": 0, "CRITICAL": 0}
    assert (summary["average_rpn"], summary["recommendations"]) == (None, [])


def test_a_row_that_does_not_apply_counts_in_no_total():
    skipped = WORST | {"failure_consequence": "EVIDENT_SAFETY", "not_applicable": "Not fitted"}
    assert summary_of(skipped) == summary_of() | {"not_applicable_rows": 1}


def test_an_unscored_row_does_not_pull_the_average_down():
    summary = summary_of(WORST, {"severity": 5})
    assert (summary["total_rows"], summary["scored_rows"], summary["average_rpn"]) == (2, 1, 1000)
    assert summary["recommendations"] == [
        "1 failure mode is high or critical risk and should be mitigated first.",
        "1 failure mode lacks a rating, so it has no RPN and is not ranked.",
        "2 failure modes have no strategy yet.",
    ]


def test_the_average_is_not_rounded():
    tallies = [Tally(1, "LOW", None, False, False, 7), Tally(2, "LOW", None, False, False, 1)]
    assert summarise(tallies, EQUIPMENT)["average_rpn"] == 1.125


def test_a_process_study_is_told_of_actions_not_strategies():
    at_threshold = {"severity": 5, "occurrence": 5, "detection": 4}
    below = {"severity": 7, "occurrence": 7, "detection": 2}
    rules = Rules(SHIPPED["process-10"], StudyKind.PROCESS)
    assert summary_of(at_threshold, below, rules=rules)["recommendations"][1:] == [
        "1 failure mode has an RPN of 100 or more and needs an action, or a reason for none."
    ]


def test_a_study_ranked_by_criticality_is_not_asked_for_detection():
    rules = Rules(SHIPPED["lubricant-5"], StudyKind.LUBRICANT)
    assert summary_of({"severity": 3, "occurrence": 3}, rules=rules)["recommendations"] == []


def test_redesigns_and_risky_runs_to_failure_are_pointed_out():
    no_task = WORST | {"cbm_technically_feasible": False, "ft_feasible": False}
    summary = summary_of(
        no_task | {"failure_consequence": "EVIDENT_SAFETY"},
        no_task | {"failure_consequence": "EVIDENT_OPERATIONAL"},
    )
    assert summary["recommendations"][1:] == [
        "1 failure mode calls for a redesign: raise an action for it.",
        "1 failure mode runs to failure at high or critical risk: check that this is intended.",
    ]
