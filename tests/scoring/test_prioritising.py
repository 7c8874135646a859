from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.criticality_1629a import Mode, item_criticality, mode_criticality
from scoring.disagreement import Places, disagreement, places_by_rank
from scoring.shipped import SHIPPED
from scoring.shortlist import alarming_ratings, pareto_cutoff


def mode(name, ratio, severity_class="II", effect="", probability=0.5, rate=7.2e-6):
    return Mode(name, effect, severity_class, probability, ratio, rate, 1)


def test_the_worked_example_of_the_standard_holds():
    assert mode_criticality(0.5, 0.3, 7.2e-6, 1) == 1.08e-6
    assert mode_criticality(0.5, 0.2, 7.2e-6, 1) == 0.72e-6
    item = item_criticality([mode("Open", 0.3), mode("Short", 0.2)])
    assert item.by_class == {"II": 1.8e-6}
    assert item.warnings == ["The mode ratios sum to 0.5, not 1."]


def test_a_missing_figure_gives_no_criticality_but_a_zero_gives_zero():
    assert mode_criticality(None, 0.3, 7.2e-6, 1) is None
    assert mode_criticality(0, 0.3, 7.2e-6, 1) == 0


def test_severity_classes_are_never_added_together():
    item = item_criticality([mode("Open", 0.75, "I"), mode("Short", 0.25, "IV")])
    assert item == ({"I": 2.7e-6, "IV": 0.9e-6}, 1, [])


def test_a_mode_repeated_for_each_cause_counts_once():
    item = item_criticality([mode("Open", 0.5), mode("Open", 0.5), mode("Short", 0.5)])
    assert (item.by_class, item.ratio_sum) == ({"II": 3.6e-6}, 1)
    assert "not counted again: 1" in item.warnings[0]


def test_causes_that_share_out_a_ratio_all_count():
    item = item_criticality([mode("Open", 0.25), mode("Open", 0.25), mode("Short", 0.5)])
    assert item == ({"II": 3.6e-6}, 1, [])


def test_one_mode_with_two_effects_counts_in_both_classes():
    item = item_criticality(
        [mode("Open", 1, "I", "Fire", 0.1), mode("Open", 1, "III", "Stop", 0.9)]
    )
    assert item == ({"I": 0.72e-6, "III": 6.48e-6}, 1, [])


def test_an_item_with_two_failure_rates_or_a_gap_is_warned_of():
    rows = [mode("Open", 0.5), mode("Short", 0.3, rate=1e-6), mode("Drift", 0.2, rate=None)]
    different, lacking = item_criticality(rows).warnings
    assert "different part failure rates" in different
    assert lacking.endswith("figures: 1.")


@settings(max_examples=60)
@given(st.lists(st.integers(1, 1000), min_size=1, max_size=30), st.integers(1, 100))
def test_a_pareto_shortlist_is_the_smallest_that_reaches_its_share(values, percent):
    cutoff = pareto_cutoff(Counter(values), percent)
    assert 100 * sum(value for value in values if value >= cutoff) >= percent * sum(values)
    assert 100 * sum(value for value in values if value > cutoff) < percent * sum(values)


@pytest.mark.parametrize(("slug", "rating"), [("standard-10", 6), ("standard-5", 3)])
def test_an_alarming_rating_follows_the_length_of_the_scale(slug, rating):
    assert set(alarming_ratings(SHIPPED[slug]).values()) == {rating}


def test_a_coarse_ranking_disagrees_only_if_no_way_of_breaking_its_ties_agrees():
    coarse = places_by_rank({1: 2, 2: 8})
    assert coarse == {1: Places(1, 2), 2: Places(3, 10)}
    assert disagreement(Places(10, 10), coarse[2], gap=2) is None
    assert disagreement(Places(2, 2), coarse[2], gap=2) is None
    assert disagreement(Places(1, 1), coarse[2], gap=2) == "lower"
    assert disagreement(Places(4, 5), coarse[1], gap=2) == "higher"
