import hashlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.assessment import Rules, derive
from scoring.profile import SCALE_NAMES, Profile
from scoring.profile_checks import profile_problems
from scoring.shipped import SHIPPED
from scoring.terms import StudyKind


def edited(path, value):
    definition = target = SHIPPED["standard-10"].to_json()
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        target = target[key]
    target[last] = value
    return definition


def ranks(count):
    return [{"value": n, "label": f"Rank {n}", "criteria": ""} for n in range(1, count + 1)]


@pytest.mark.parametrize("profile", SHIPPED.values(), ids=SHIPPED)
def test_a_shipped_profile_is_sound_and_gives_criteria_for_every_rank(profile):
    definition = json.loads(json.dumps(profile.to_json()))
    assert profile_problems(definition) == []
    assert Profile.from_json(definition).to_json() == definition
    assert all(rank.criteria for name in SCALE_NAMES for rank in profile.scale(name).ranks)


def test_version_1_of_a_shipped_profile_is_the_same_on_every_installation():
    # Installations keep the version 1 they first got. Ship an improvement under a new slug.
    digests = {
        slug: hashlib.sha256(json.dumps(profile.to_json(), sort_keys=True).encode()).hexdigest()
        for slug, profile in SHIPPED.items()
    }
    assert {slug: digest[:16] for slug, digest in digests.items()} == {
        "standard-10": "8b951541c582e45e",
        "process-10": "0e18184523b06e9d",
        "standard-5": "997f0e6e23fe986e",
        "lubricant-5": "1f9efd2062ef095b",
    }


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("scales.occurrence.3.failures_per_year", 0.1, "Rates rise with the rank"),
        ("scales.occurrence.3.failures_per_year", None, "Give every occurrence rank a rate"),
        ("scales.occurrence.0.failures_per_year", True, "Must be a number"),
        ("bands.1.low", 51, "Gap: no band holds RPN 50, between Low and Medium."),
        ("bands.2.low", 110, "Gap: no band holds RPNs 100 to 109"),
        ("bands.1.low", 49, "Overlap: Low ends at 49 but Medium starts at 49."),
        ("bands.0.low", 2, "must start at 1"),
        ("bands.3.high", 999, "must end at 1,000"),
        ("bands.3.high", 1001, "must end at 1,000"),
        ("bands.1.high", 40, "before it starts"),
        ("bands.1.high", 99.5, "whole number"),
        ("bands.0.name", "HIGH", "must be LOW"),
        ("bands", [], "four bands"),
        ("scales.severity", ranks(1), "from 2 to 100 ranks"),
        ("scales.detection", ranks(101), "from 2 to 100 ranks"),
        ("scales.severity.3.label", " no  EFFECT", "Rank 1 already has this label"),
        ("scales.severity.3.label", " ", "blank"),
        ("scales.severity.3.value", 5, "must be 4"),
        ("scales.severity.0.value", True, "must be 1"),
        ("scales.severity.3.criteria", "a\0b", "NUL"),
        ("scales.severity.3.colour", "red", "Unknown field"),
        ("matrix", [["test"] * 10] * 9, "needs 10 lines"),
        ("matrix", [["test"] * 11] * 10, "of 10 cells"),
        ("matrix.2.4", "ignore", "one of tolerable"),
        ("action_threshold", 1001, "from 1 to 1,000"),
        ("screening.cbm_occurrence", 0, "occurrence scale"),
        ("screening.ft_severity", 11, "from 1 to 10"),
        ("name", "\ud800", "valid Unicode"),
        ("name", "x" * 101, "at most 100"),
        ("slug", "North Plant", "lower-case"),
        ("rank_by", "luck", "criticality"),
        ("owner", "me", "Unknown field"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_fault_is_refused_by_its_place_and_cause(path, value, cause):
    [problem] = profile_problems(edited(path, value))
    assert problem.path == path
    assert cause in problem.message


def test_a_longer_scale_needs_its_bands_and_matrix_to_follow():
    problems = profile_problems(edited("scales.severity", ranks(11)))
    assert [problem.path for problem in problems] == ["bands.3.high", "matrix"]


def test_scales_may_differ_in_length_up_to_100():
    definition = edited("scales.detection", ranks(100))
    definition["bands"][3]["high"] = 10_000
    assert profile_problems(definition) == []
    rules = Rules(Profile.from_json(definition), StudyKind.EQUIPMENT)
    row = derive({"severity": 10, "occurrence": 10, "detection": 100}, rules)
    assert (row["rpn"], row["rpn_category"], row["action_priority"]) == (10_000, "CRITICAL", None)


PLACES = [
    *SHIPPED["standard-10"].to_json(),
    *("scales.severity", "scales.severity.0", "scales.severity.0.label", "bands.0"),
    *("bands.0.name", "bands.1.low", "matrix.0", "matrix.0.0", "screening.ft_severity"),
]
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=5,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.sampled_from(PLACES), json_values)
def test_any_value_anywhere_is_either_refused_or_reads_back_unchanged(path, value):
    definition = edited(path, value)
    assert profile_problems(definition) or Profile.from_json(definition).to_json() == definition
