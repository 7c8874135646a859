import json
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.assessment import Rules, derive, explain, violations
from scoring.shipped import SHIPPED
from scoring.terms import Consequence, FailurePattern, Strategy, StudyKind
from studies.worksheet.fields import DERIVED

EQUIPMENT = Rules(SHIPPED["standard-10"], StudyKind.EQUIPMENT)
HARMFUL = ["HIDDEN_SAFETY", "EVIDENT_SAFETY", "EVIDENT_ENVIRONMENTAL"]

NO_TASK = {"cbm_technically_feasible": False, "ft_feasible": False, "ffi_feasible": False}
MONITOR = {"cbm_technically_feasible": True, "cbm_economically_viable": True, "ft_feasible": True}
RENEW = NO_TASK | {"ft_feasible": True, "failure_pattern": "C_FATIGUE", "ffi_feasible": True}
FIND = NO_TASK | {"ffi_feasible": True}

PATHS = [
    ("HIDDEN_SAFETY", MONITOR, "HIDDEN_CBM", "CONDITION_BASED"),
    ("HIDDEN_NONSAFETY", RENEW, "HIDDEN_FT", "FIXED_TIME"),
    ("HIDDEN_SAFETY", FIND, "HIDDEN_FFI", "FAULT_FINDING"),
    ("HIDDEN_SAFETY", NO_TASK, "HIDDEN_REDESIGN", "REDESIGN"),
    ("HIDDEN_NONSAFETY", NO_TASK, "HIDDEN_RTF", "RUN_TO_FAILURE"),
    ("EVIDENT_SAFETY", MONITOR, "EVIDENT_SAFETY_CBM", "CONDITION_BASED"),
    ("EVIDENT_SAFETY", RENEW, "EVIDENT_SAFETY_FT", "FIXED_TIME"),
    ("EVIDENT_SAFETY", FIND, "EVIDENT_SAFETY_REDESIGN", "REDESIGN"),
    ("EVIDENT_ENVIRONMENTAL", MONITOR, "EVIDENT_ENVIRONMENTAL_CBM", "CONDITION_BASED"),
    ("EVIDENT_ENVIRONMENTAL", RENEW, "EVIDENT_ENVIRONMENTAL_FT", "FIXED_TIME"),
    ("EVIDENT_ENVIRONMENTAL", FIND, "EVIDENT_ENVIRONMENTAL_REDESIGN", "REDESIGN"),
    ("EVIDENT_OPERATIONAL", MONITOR, "EVIDENT_OPERATIONAL_CBM", "CONDITION_BASED"),
    ("EVIDENT_OPERATIONAL", RENEW, "EVIDENT_OPERATIONAL_FT", "FIXED_TIME"),
    ("EVIDENT_OPERATIONAL", FIND, "EVIDENT_OPERATIONAL_RTF", "RUN_TO_FAILURE"),
    ("EVIDENT_NONOPERATIONAL", MONITOR, "EVIDENT_NONOPERATIONAL_CBM", "CONDITION_BASED"),
    ("EVIDENT_NONOPERATIONAL", RENEW, "EVIDENT_NONOPERATIONAL_FT", "FIXED_TIME"),
    ("EVIDENT_NONOPERATIONAL", FIND, "EVIDENT_NONOPERATIONAL_RTF", "RUN_TO_FAILURE"),
]


def decided(consequence="EVIDENT_OPERATIONAL", rules=EQUIPMENT, **values):
    return derive({"failure_consequence": consequence, **values}, rules)


@pytest.mark.parametrize(("consequence", "answers", "path", "strategy"), PATHS)
def test_each_path_is_reached_by_its_answers(consequence, answers, path, strategy):
    row = decided(consequence, **answers)
    assert (row["rcm_path"], row["strategy_type"], row["assumed_answers"]) == (path, strategy, [])


def test_no_answers_lead_anywhere_but_the_seventeen_paths():
    fields = ("cbm_technically_feasible", "cbm_economically_viable", "ft_feasible", "ffi_feasible")
    reached = {
        decided(consequence, failure_pattern=pattern, **dict(zip(fields, said, strict=True)))[
            "rcm_path"
        ]
        for consequence, pattern in product(Consequence, FailurePattern)
        for said in product((True, False), repeat=4)
    }
    assert reached == {path for _, _, path, _ in PATHS}
    assert len(reached) == 17


@pytest.mark.parametrize(
    ("slug", "severity", "occurrence", "strategy"),
    [
        ("standard-10", 4, 3, "CONDITION_BASED"),
        ("standard-10", 3, 3, "RUN_TO_FAILURE"),
        ("standard-10", 5, 2, "RUN_TO_FAILURE"),
        ("standard-10", 6, 2, "FIXED_TIME"),
        ("standard-5", 2, 2, "CONDITION_BASED"),
        ("standard-5", 1, 2, "RUN_TO_FAILURE"),
        ("standard-5", 2, 1, "RUN_TO_FAILURE"),
        ("standard-5", 3, 1, "FIXED_TIME"),
    ],
)
def test_screening_turns_at_the_profiles_thresholds(slug, severity, occurrence, strategy):
    rules = Rules(SHIPPED[slug], StudyKind.EQUIPMENT)
    row = decided(rules=rules, severity=severity, occurrence=occurrence)
    assert row["strategy_type"] == strategy


def test_fixed_time_work_needs_an_age_related_pattern():
    renewed = [
        pattern
        for pattern in FailurePattern
        if decided(**RENEW | {"failure_pattern": pattern})["strategy_type"] == "FIXED_TIME"
    ]
    assert renewed == ["A_BATHTUB", "B_AGE", "C_FATIGUE"]


def test_the_assumed_pattern_follows_the_engineers_answer_on_fixed_time():
    row = decided(severity=1, ft_feasible=True)
    assert row["strategy_type"] == "FIXED_TIME"
    assert row["assumed_answers"] == ["cbm_technically_feasible", "failure_pattern"]


def test_failure_finding_is_assumed_only_where_safety_is_not_at_stake():
    assert decided("HIDDEN_NONSAFETY", severity=2)["rcm_path"] == "HIDDEN_FFI"
    assert decided("HIDDEN_SAFETY", severity=2)["rcm_path"] == "HIDDEN_REDESIGN"
    assert decided("HIDDEN_SAFETY", severity=2, ffi_feasible=True)["rcm_path"] == "HIDDEN_FFI"


def test_a_known_no_settles_a_line_without_the_other_answer():
    assert decided(occurrence=1, failure_pattern="E_RANDOM")["strategy_type"] == "RUN_TO_FAILURE"
    assert decided(severity=2)["strategy_type"] == "RUN_TO_FAILURE"


@pytest.mark.parametrize(
    ("values", "missing"),
    [
        ({}, ["cbm_technically_feasible", "cbm_economically_viable"]),
        ({"severity": 8}, ["cbm_economically_viable"]),
        ({"occurrence": 1}, ["ft_feasible"]),
    ],
)
def test_a_row_waits_for_an_answer_that_the_tree_needs(values, missing):
    decision = explain({"failure_consequence": "EVIDENT_SAFETY", **values}, EQUIPMENT)
    assert (decision.strategy, decision.path) == (None, None)
    assert [item.field for item in decision.missing] == missing


def test_without_a_consequence_not_even_an_override_gives_a_strategy():
    values = {"severity": 8, "occurrence": 4, "strategy_override": "RUN_TO_FAILURE"}
    decision = explain(values, EQUIPMENT)
    assert (decision.strategy, decision.overridden) == (None, False)
    assert decision.missing[0].field == "failure_consequence"


def test_an_override_changes_the_strategy_but_not_the_path():
    row = decided(severity=8, occurrence=4, strategy_override="RUN_TO_FAILURE")
    assert (row["strategy_type"], row["rcm_path"]) == ("RUN_TO_FAILURE", "EVIDENT_OPERATIONAL_CBM")


@pytest.mark.parametrize("note", [None, "", " \n"])
def test_an_override_needs_a_reason(note):
    values = {"strategy_override": "FIXED_TIME", "decision_note": note}
    assert [field for field, _ in violations(values, EQUIPMENT)] == ["decision_note"]
    assert violations(values | {"decision_note": "Statutory"}, EQUIPMENT) == []


@pytest.mark.parametrize("consequence", Consequence)
def test_an_override_to_run_to_failure_is_refused_where_harm_is_possible(consequence):
    values = {
        "failure_consequence": consequence.value,
        "strategy_override": "RUN_TO_FAILURE",
        "decision_note": "Cheap to replace",
    }
    refused = [field for field, _ in violations(values, EQUIPMENT)]
    assert refused == (["strategy_override"] if consequence in HARMFUL else [])


@pytest.mark.parametrize("kind", [StudyKind.PROCESS, StudyKind.DESIGN])
def test_process_and_design_studies_choose_no_strategy(kind):
    rules = Rules(SHIPPED["process-10"], kind)
    override = {"strategy_override": "FIXED_TIME", "decision_note": "Habit"}
    row = decided(rules=rules, severity=8, occurrence=4, **override)
    assert (row["strategy_type"], row["rcm_path"], row["approach"]) == (None, None, None)
    assert [field for field, _ in violations(override, rules)] == ["strategy_override"]


def rows(consequences):
    answer, rating = st.sampled_from([None, True, False]), st.none() | st.integers(1, 5)
    return st.fixed_dictionaries(
        {
            "severity": rating,
            "occurrence": rating,
            "failure_consequence": st.sampled_from(consequences),
            "cbm_technically_feasible": answer,
            "cbm_economically_viable": answer,
            "ft_feasible": answer,
            "ffi_feasible": answer,
            "failure_pattern": st.sampled_from([None, *FailurePattern.labels()]),
            "strategy_override": st.sampled_from([None, "RUN_TO_FAILURE", *Strategy.labels()]),
        }
    )


any_rules = st.builds(
    Rules,
    st.sampled_from(list(SHIPPED.values())),
    st.sampled_from([StudyKind.EQUIPMENT, StudyKind.LUBRICANT]),
    st.none() | st.integers(1, 25),
)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(rows(HARMFUL), any_rules)
def test_a_safety_or_environmental_failure_never_runs_to_failure(values, rules):
    assert derive(values, rules)["strategy_type"] != "RUN_TO_FAILURE"


@settings(derandomize=True, deadline=None, max_examples=200)
@given(rows([None, *Consequence.labels()]), any_rules)
def test_the_explanation_agrees_with_the_row_and_says_what_is_missing(values, rules):
    row = derive(values, rules)
    decision = json.loads(json.dumps(explain(values, rules).to_json()))
    assert set(row) == set(DERIVED)
    assert (decision["strategy"], decision["path"]) == (row["strategy_type"], row["rcm_path"])
    assert bool(decision["missing"]) == (row["strategy_type"] is None)
    assert all(values[field] is None for field in row["assumed_answers"])
