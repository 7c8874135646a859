"""The five answers that drive the RCM decision: the engineer's, or else assumed by screening."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from scoring.profile import Screening
from scoring.terms import Consequence, FailurePattern


class Evidence(NamedTuple):
    """What a row says that bears on its strategy. None is "not given"."""

    severity: int | None = None
    occurrence: int | None = None
    failure_consequence: str | None = None
    cbm_technically_feasible: bool | None = None
    cbm_economically_viable: bool | None = None
    ft_feasible: bool | None = None
    failure_pattern: str | None = None
    ffi_feasible: bool | None = None
    strategy_override: str | None = None

    @property
    def consequence(self) -> Consequence | None:
        return Consequence(self.failure_consequence) if self.failure_consequence else None


QUESTIONS = {
    "cbm_technically_feasible": "Can condition monitoring see this failure coming?",
    "cbm_economically_viable": "Is monitoring worth what it costs?",
    "ft_feasible": "Can the item be restored or replaced at a fixed interval?",
    "failure_pattern": "Does failure become more likely with age?",
    "ffi_feasible": "Can a periodic test find the failure and keep the risk low enough?",
}


@dataclass(frozen=True)
class Answer:
    field: str
    value: bool | FailurePattern | None
    """None when it is neither given nor derivable."""
    assumed: bool
    basis: str
    """Why the answer is what it is, such as "severity 8 is at least 4"."""

    @property
    def question(self) -> str:
        return QUESTIONS[self.field]

    @property
    def holds(self) -> bool | None:
        if isinstance(self.value, FailurePattern):
            return self.value.is_age_related
        return self.value

    @property
    def text(self) -> str:
        word = {True: "Yes", False: "No", None: "Not known"}[self.holds]
        if isinstance(self.value, FailurePattern):
            return f"{word} (pattern {self.value.label})"
        return word

    def to_json(self) -> dict[str, Any]:
        return {
            "field": self.field,
            "question": self.question,
            "value": self.value.value if isinstance(self.value, FailurePattern) else self.value,
            "text": self.text,
            "assumed": self.assumed,
            "basis": self.basis,
        }


class Answers(NamedTuple):
    cbm_technically_feasible: Answer
    cbm_economically_viable: Answer
    ft_feasible: Answer
    failure_pattern: Answer
    ffi_feasible: Answer


_Assumption = tuple[bool | FailurePattern | None, str]


def effective_answers(evidence: Evidence, screening: Screening) -> Answers:
    def answer(field: str, assumption: _Assumption) -> Answer:
        given = getattr(evidence, field)
        if given is not None and given != "":
            value = FailurePattern(given) if field == "failure_pattern" else bool(given)
            return Answer(field, value, assumed=False, basis="answered by an engineer")
        assumed_value, basis = assumption
        return Answer(field, assumed_value, assumed=assumed_value is not None, basis=basis)

    severity, occurrence = evidence.severity, evidence.occurrence
    fixed_time = answer("ft_feasible", _screen("severity", severity, screening.ft_severity))
    return Answers(
        answer("cbm_technically_feasible", _screen("severity", severity, screening.cbm_severity)),
        answer(
            "cbm_economically_viable", _screen("occurrence", occurrence, screening.cbm_occurrence)
        ),
        fixed_time,
        answer("failure_pattern", _assume_pattern(fixed_time.holds)),
        answer("ffi_feasible", _assume_failure_finding(evidence.consequence)),
    )


def _screen(scale: str, rating: int | None, threshold: int) -> _Assumption:
    if rating is None:
        return None, f"{scale} is not rated yet"
    if rating >= threshold:
        return True, f"{scale} {rating} is at least {threshold}"
    return False, f"{scale} {rating} is below {threshold}"


def _assume_pattern(fixed_time_feasible: bool | None) -> _Assumption:
    if fixed_time_feasible is None:
        return None, "it is not known yet whether fixed-time work is feasible"
    if fixed_time_feasible:
        return FailurePattern.B_AGE, "fixed-time work is feasible"
    return FailurePattern.E_RANDOM, "fixed-time work is not feasible"


def _assume_failure_finding(consequence: Consequence | None) -> _Assumption:
    if consequence is None:
        return None, "the consequence is not chosen yet"
    if consequence is Consequence.HIDDEN_NONSAFETY:
        return True, "the failure is hidden and puts nobody at risk"
    if consequence is Consequence.HIDDEN_SAFETY:
        return False, "safety is at stake, so an engineer must confirm that a test is enough"
    return None, "only a hidden failure needs finding"
