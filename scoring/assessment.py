"""Everything that follows from what a row says. Pages, the API and imports all ask here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from scoring.action_priority import action_priority
from scoring.answers import Evidence
from scoring.approach import decide_by_approach
from scoring.criticality_1629a import FIGURES, mode_criticality
from scoring.decision import Decision, may_run_to_failure
from scoring.decision_tree import decide
from scoring.profile import Profile
from scoring.rpn import band_of, check_ratings, criticality, rpn
from scoring.terms import Consequence, Strategy, StudyKind

INPUTS = (
    *Evidence._fields,
    "detection",
    "revised_severity",
    "revised_occurrence",
    "revised_detection",
    *FIGURES,
)
"""The row fields that `derive` reads."""


@dataclass(frozen=True)
class Rules:
    """What a study brings to the scoring of its rows."""

    profile: Profile
    kind: StudyKind
    criticality_threshold: int | None = None

    def __post_init__(self) -> None:
        # A model field hands over the stored name, not the term.
        object.__setattr__(self, "kind", StudyKind(self.kind))


def derive(values: Mapping[str, Any], rules: Rules) -> Mapping[str, Any]:
    """A row's derived fields, as JSON values. Raises `RatingOffScale`."""
    # Large studies repeat a few thousand combinations, so each part is cached on its own inputs.
    get, profile = values.get, rules.profile
    severity, occurrence, detection = get("severity"), get("occurrence"), get("detection")
    derived = _scores(profile, severity, occurrence, detection).copy()
    derived["approach"], derived["strategy_type"], derived["rcm_path"], assumed = _outcome(
        profile,
        rules.kind,
        rules.criticality_threshold,
        severity,
        occurrence,
        get("failure_consequence"),
        get("cbm_technically_feasible"),
        get("cbm_economically_viable"),
        get("ft_feasible"),
        get("failure_pattern"),
        get("ffi_feasible"),
        get("strategy_override"),
    )
    derived["assumed_answers"] = [*assumed]
    revised = get("revised_severity"), get("revised_occurrence"), get("revised_detection")
    if revised != (None, None, None):
        initial = severity, occurrence, detection
        ratings = (old if new is None else new for old, new in zip(initial, revised, strict=True))
        derived["revised_rpn"] = _scores(profile, *ratings)["rpn"]
    if get("failure_rate") is not None:
        derived["mode_criticality"] = mode_criticality(*map(get, FIGURES))
    return derived


def explain(values: Mapping[str, Any], rules: Rules) -> Decision:
    """The row's strategy with its steps in plain words. Raises `RatingOffScale`."""
    evidence = Evidence(*map(values.get, Evidence._fields))
    return _decision(evidence, rules.profile, rules.kind, rules.criticality_threshold)


def violations(values: Mapping[str, Any], rules: Rules) -> list[tuple[str, str]]:
    """The rules of overriding that the row breaks, each as (field, message)."""
    override = values.get("strategy_override")
    if not override:
        return []
    if not rules.kind.chooses_strategy:
        message = f"A {rules.kind.label.lower()} study chooses no maintenance strategy."
        return [("strategy_override", message)]
    found = []
    name = values.get("failure_consequence")
    consequence = Consequence(name) if name else None
    if override == Strategy.RUN_TO_FAILURE and not may_run_to_failure(consequence):
        message = "A failure with a safety or environmental consequence never runs to failure."
        found.append(("strategy_override", message))
    if not (values.get("decision_note") or "").strip():
        found.append(("decision_note", "Give the reason for overriding the strategy."))
    return found


@lru_cache(maxsize=16_384)
def _scores(
    profile: Profile, severity: int | None, occurrence: int | None, detection: int | None
) -> dict[str, Any]:
    check_ratings(profile, severity=severity, occurrence=occurrence, detection=detection)
    number = rpn(severity, occurrence, detection)
    priority = None
    if profile.is_ten_point and severity and occurrence and detection:
        priority = action_priority(severity, occurrence, detection).value
    return {
        "rpn": number,
        "rpn_category": None if number is None else band_of(number, profile).value,
        "criticality": criticality(severity, occurrence),
        "action_priority": priority,
        "revised_rpn": None,
        "mode_criticality": None,
    }


@lru_cache(maxsize=32_768)
def _outcome(
    profile: Profile, kind: StudyKind, threshold: int | None, *evidence: Any
) -> tuple[str | None, str | None, str | None, tuple[str, ...]]:
    decision = _decision(Evidence(*evidence), profile, kind, threshold)
    return (
        decision.approach and decision.approach.value,
        decision.strategy and decision.strategy.value,
        decision.path,
        tuple(decision.assumed_answers),
    )


def _decision(
    evidence: Evidence, profile: Profile, kind: StudyKind, threshold: int | None
) -> Decision:
    check_ratings(profile, severity=evidence.severity, occurrence=evidence.occurrence)
    if kind is StudyKind.EQUIPMENT:
        return decide(evidence, profile.screening)
    if kind is StudyKind.LUBRICANT:
        return decide_by_approach(evidence, profile, threshold)
    return Decision()
