"""What an auditor would query. A finding is advice: none blocks a gate."""

import math
from collections.abc import Callable
from typing import NamedTuple

from django.db.models import Count, F, Max, Min, Q, QuerySet, Window
from django.db.models.functions import Lower, Trim

from scoring.terms import Consequence, Strategy
from studies.actions.selectors import unanswered
from studies.study.models import Study
from studies.worksheet.models import HARMFUL, Row
from studies.worksheet.selectors import applicable_rows

SAFETY = [Consequence.HIDDEN_SAFETY.value, Consequence.EVIDENT_SAFETY.value]
IDENTITY = (
    *("asset_tag", "subsystem", "assembly", "item", "function_description"),
    *("functional_failure", "failure_mode", "failure_effect", "failure_cause"),
)

Rows = QuerySet[Row]


class Check(NamedTuple):
    name: str
    title: str
    advice: str
    field: str
    """The cell to look at first."""
    rows: Callable[[Study, Rows], Rows]


def _plain(name: str) -> Lower:
    return Lower(Trim(name))


def _two_severities(study: Study, rows: Rows) -> Rows:
    effect = _plain("failure_effect")
    rated = rows.exclude(failure_effect="").exclude(severity=None)
    spread = rated.alias(
        lowest=Window(Min("severity"), effect), highest=Window(Max("severity"), effect)
    )
    return spread.filter(lowest__lt=F("highest")).order_by("failure_effect", "severity", "position")


def _duplicates(study: Study, rows: Rows) -> Rows:
    alike = Window(Count("id"), [_plain(name) for name in IDENTITY])
    repeated = rows.exclude(failure_mode="").alias(alike=alike).filter(alike__gt=1)
    return repeated.order_by("item", "failure_mode", "failure_cause", "position")


def _mode_without(name: str) -> Callable[[Study, Rows], Rows]:
    return lambda study, rows: rows.exclude(failure_mode="").filter(**{name: ""})


def _unrated(study: Study, rows: Rows) -> Rows:
    missing = Q(severity=None) | Q(occurrence=None)
    # A study that rates no detection at all is ranked by criticality, and is complete without.
    if study.rules.profile.rank_by == "rpn" and rows.exclude(detection=None).exists():
        missing |= Q(detection=None)
    return rows.filter(missing)


def _mild_safety(study: Study, rows: Rows) -> Rows:
    serious = math.ceil(study.rules.profile.severity.maximum * 7 / 10)
    return rows.filter(failure_consequence__in=SAFETY, severity__lt=serious)


def _nothing_done(study: Study, rows: Rows) -> Rows:
    high = Q(rpn__gte=study.rules.profile.action_threshold)
    high |= Q(rpn_category__in=["HIGH", "CRITICAL"]) | Q(approach="modify_design")
    return rows.filter(high, unanswered(study), task_name="")


def _redesign_without_action(study: Study, rows: Rows) -> Rows:
    return rows.filter(unanswered(study), strategy_type=Strategy.REDESIGN.value)


def _assumed_safety(study: Study, rows: Rows) -> Rows:
    decided = rows.filter(failure_consequence__in=HARMFUL, strategy_override=None)
    return decided.exclude(strategy_type=None).exclude(assumed_answers=[])


CHECKS = [
    Check(
        "assumed_safety_decision",
        "Safety or environmental decision resting on assumed answers",
        "Ratings are weak evidence of what is feasible. Answer the decision's questions.",
        "strategy_type",
        _assumed_safety,
    ),
    Check(
        "low_safety_severity",
        "Safety consequence with a low severity",
        "A failure that can hurt someone belongs near the top of the severity scale.",
        "severity",
        _mild_safety,
    ),
    Check(
        "high_risk_untreated",
        "High risk with nothing done",
        "Give it a task or an action, or record the reason for none.",
        "recommended_action",
        _nothing_done,
    ),
    Check(
        "redesign_without_action",
        "Redesign with no action",
        "No task deals with this failure. Raise an action, so that someone owns the change.",
        "recommended_action",
        _redesign_without_action,
    ),
    Check(
        "effect_with_two_severities",
        "One effect with two severities",
        "Severity rates the effect. Agree on one, or word the effects to show how they differ.",
        "severity",
        _two_severities,
    ),
    Check(
        "duplicate_rows",
        "Duplicate rows",
        "These rows name the same item, function, mode, effect and cause, so they count twice.",
        "failure_cause",
        _duplicates,
    ),
    Check(
        "no_effect",
        "Failure mode with no effect",
        "Without an effect, the severity has nothing to stand on.",
        "failure_effect",
        _mode_without("failure_effect"),
    ),
    Check(
        "no_cause",
        "Failure mode with no cause",
        "Without a cause, the occurrence and the task have nothing to stand on.",
        "failure_cause",
        _mode_without("failure_cause"),
    ),
    Check(
        "unrated", "Unrated row", "A row that lacks a rating is not ranked.", "severity", _unrated
    ),
]
"""Other apps add theirs in `AppConfig.ready`."""
SHOWN = ("id", "item", "failure_mode", "failure_cause", "failure_effect", "severity", "rpn")


def rows_at_fault(study: Study, check: Check) -> Rows:
    return check.rows(study, applicable_rows(study))
