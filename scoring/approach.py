"""A lubricant study's approach to each failure mode (after ASTM D7874), and its strategy."""

from scoring.answers import Evidence
from scoring.decision import Decision, Missing, Step, may_run_to_failure, with_override
from scoring.profile import Profile
from scoring.terms import Approach, Strategy

_STRATEGY = {
    Approach.TEST: Strategy.CONDITION_BASED,
    Approach.INSPECT: Strategy.FIXED_TIME,
    Approach.MODIFY_DESIGN: Strategy.REDESIGN,
    Approach.TOLERABLE: Strategy.RUN_TO_FAILURE,
}


def approach_by_matrix(severity: int, occurrence: int, profile: Profile) -> Approach:
    return profile.matrix[occurrence - 1][severity - 1]


def approach_by_threshold(criticality: int, threshold: int) -> Approach:
    return Approach.TEST if criticality >= threshold else Approach.INSPECT


def decide_by_approach(evidence: Evidence, profile: Profile, threshold: int | None) -> Decision:
    severity, occurrence = evidence.severity, evidence.occurrence
    if severity is None or occurrence is None:
        missing = tuple(
            Missing(scale, f"Rate {scale}.")
            for scale, rating in (("severity", severity), ("occurrence", occurrence))
            if rating is None
        )
        return with_override(Decision(missing=missing), evidence)

    if threshold is None:
        approach = approach_by_matrix(severity, occurrence, profile)
        question = "What does the criticality matrix ask for?"
        basis = f"severity {severity} and occurrence {occurrence}"
    else:
        approach = approach_by_threshold(severity * occurrence, threshold)
        question = "What does the study's criticality threshold ask for?"
        comparison = "at least" if approach is Approach.TEST else "below"
        basis = f"criticality {severity * occurrence} is {comparison} {threshold}"
    strategy = _STRATEGY[approach]
    conclusion = f"That means {strategy.label.lower()}."
    steps = [Step(question, approach.label, conclusion, "approach", basis=basis)]

    if strategy is Strategy.RUN_TO_FAILURE and not may_run_to_failure(evidence.consequence):
        strategy = Strategy.REDESIGN
        question = "Are people or the environment at risk?"
        conclusion = "It may not run to failure, so the design must change."
        steps.append(Step(question, "Yes", conclusion, "failure_consequence"))
    return with_override(Decision(strategy, steps=tuple(steps), approach=approach), evidence)
