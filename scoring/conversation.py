"""The RCM decision as questions to ask one at a time, and as a tree to draw.

Nothing is decided here: both are read from the steps of a `Decision`.
"""

from dataclasses import dataclass

from scoring.decision import Decision, may_run_to_failure
from scoring.terms import Consequence, Strategy


@dataclass(frozen=True)
class ConsequenceQuestion:
    """`yes` and `no` each name the next question, or else the consequence."""

    name: str
    text: str
    hint: str
    yes: str
    no: str


CONSEQUENCE_QUESTIONS = (
    ConsequenceQuestion(
        "noticed",
        "Would the crew notice this failure in normal work?",
        "Say no if only a test, or a second failure, would reveal it.",
        yes="hurts",
        no="hidden_hurts",
    ),
    ConsequenceQuestion(
        "hurts",
        "Could it hurt someone?",
        "Count the damage that follows from it too.",
        yes=Consequence.EVIDENT_SAFETY,
        no="pollutes",
    ),
    ConsequenceQuestion(
        "pollutes",
        "Could it breach an environmental limit?",
        "A permit, a regulation or the site's own standard.",
        yes=Consequence.EVIDENT_ENVIRONMENTAL,
        no="costs_output",
    ),
    ConsequenceQuestion(
        "costs_output",
        "Does it affect output?",
        "Production, quality or running cost, beyond the repair itself.",
        yes=Consequence.EVIDENT_OPERATIONAL,
        no=Consequence.EVIDENT_NONOPERATIONAL,
    ),
    ConsequenceQuestion(
        "hidden_hurts",
        "Together with a second failure, could it hurt someone?",
        "Suppose that the item is needed while it lies failed.",
        yes=Consequence.HIDDEN_SAFETY,
        no="hidden_pollutes",
    ),
    # No hidden consequence is named environmental, and only this one bars running to failure.
    ConsequenceQuestion(
        "hidden_pollutes",
        "Together with a second failure, could it breach an environmental limit?",
        "If so it counts as hidden, safety, and never runs to failure.",
        yes=Consequence.HIDDEN_SAFETY,
        no=Consequence.HIDDEN_NONSAFETY,
    ),
)

_HINTS = {
    "cbm_technically_feasible": "It must give a clear sign, early enough to act on.",
    "cbm_economically_viable": "Weigh the checks against the failures that they would prevent.",
    "ft_feasible": "The work must make it as good as new.",
    "failure_pattern": "Choose its pattern. A, B and C are age-related.",
    "ffi_feasible": "The test must be practical, and must not itself leave the item failed.",
}

_LINES = {
    Strategy.CONDITION_BASED: {
        "cbm_technically_feasible": "Monitoring feasible?",
        "cbm_economically_viable": "Monitoring worthwhile?",
    },
    Strategy.FIXED_TIME: {"ft_feasible": "Fixed time feasible?", "failure_pattern": "Age-related?"},
    Strategy.FAULT_FINDING: {"ffi_feasible": "A test can find it?"},
}


@dataclass(frozen=True)
class Question:
    field: str
    text: str
    hint: str
    answer: str
    """The answer in force, given or assumed."""
    assumed: bool
    basis: str


@dataclass(frozen=True)
class Fork:
    field: str
    label: str
    reached: bool
    holds: bool | None
    """None while it is not reached, or not known."""
    assumed: bool


@dataclass(frozen=True)
class Line:
    """If all of its forks hold, its strategy is chosen. Any no leads on to the next line."""

    strategy: Strategy
    forks: tuple[Fork, ...]
    chosen: bool


def questions(decision: Decision) -> list[Question]:
    return [
        Question(a.field, a.question, _HINTS[a.field], a.text, a.assumed, a.basis)
        for a in decision.answers
    ]


def next_question(decision: Decision, consequence: Consequence | None) -> str | None:
    """The first field on the path that no engineer has answered."""
    if consequence is None:
        return "failure_consequence"
    unanswered = {a.field for a in decision.answers if a.assumed or a.value is None}
    return next((step.field for step in decision.steps if step.field in unanswered), None)


def tree(decision: Decision, consequence: Consequence | None) -> list[Line]:
    """Failure finding is left out for an evident failure. An override does not move the path."""
    asked = {step.field for step in decision.steps}
    answers = {answer.field: answer for answer in decision.answers}

    def fork(field: str, label: str) -> Fork:
        if field not in asked:
            return Fork(field, label, reached=False, holds=None, assumed=False)
        return Fork(field, label, True, answers[field].holds, answers[field].assumed)

    lines = {
        strategy: tuple(fork(*each) for each in labels.items())
        for strategy, labels in _LINES.items()
        if strategy is not Strategy.FAULT_FINDING or consequence is None or consequence.is_hidden
    }
    no_task = decision.tree_strategy in (Strategy.REDESIGN, Strategy.RUN_TO_FAILURE)
    harms = not may_run_to_failure(consequence) if no_task else None
    lines[Strategy.REDESIGN] = (
        Fork("failure_consequence", "Safety or environment?", no_task, harms, assumed=False),
    )
    lines[Strategy.RUN_TO_FAILURE] = ()
    return [Line(each, forks, each is decision.tree_strategy) for each, forks in lines.items()]
