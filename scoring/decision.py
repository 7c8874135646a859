"""A row's strategy with the reasoning behind it, and the engineer's right to override it."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from scoring.answers import Answer, Evidence
from scoring.terms import Approach, Consequence, Strategy


@dataclass(frozen=True)
class Step:
    question: str
    answer: str
    conclusion: str
    field: str | None = None
    """The row field that answers the question."""
    assumed: bool = False
    basis: str = ""


@dataclass(frozen=True)
class Missing:
    field: str
    message: str


@dataclass(frozen=True)
class Decision:
    tree_strategy: Strategy | None = None
    """What the rules give, before any override."""
    path: str | None = None
    steps: tuple[Step, ...] = ()
    answers: tuple[Answer, ...] = ()
    missing: tuple[Missing, ...] = ()
    """What to fill in, while there is no strategy."""
    approach: Approach | None = None
    override: Strategy | None = None

    @property
    def strategy(self) -> Strategy | None:
        return self.override or self.tree_strategy

    @property
    def overridden(self) -> bool:
        return self.override is not None

    @property
    def assumed_answers(self) -> list[str]:
        """The assumed answers that the tree consulted."""
        return [step.field for step in self.steps if step.assumed and step.field]

    def to_json(self) -> dict[str, Any]:
        return {
            "strategy": self.strategy and self.strategy.value,
            "path": self.path,
            "tree_strategy": self.tree_strategy and self.tree_strategy.value,
            "overridden": self.overridden,
            "approach": self.approach and self.approach.value,
            "steps": [asdict(step) for step in self.steps],
            "answers": [answer.to_json() for answer in self.answers],
            "missing": [asdict(missing) for missing in self.missing],
        }


def may_run_to_failure(consequence: Consequence | None) -> bool:
    """A safety or environmental consequence never runs to failure."""
    return consequence is None or not consequence.harms_people_or_environment


def with_override(decision: Decision, evidence: Evidence) -> Decision:
    if not evidence.strategy_override:
        return decision
    override = Strategy(evidence.strategy_override)
    question, field = "Has an engineer chosen the strategy?", "strategy_override"
    if override is Strategy.RUN_TO_FAILURE and not may_run_to_failure(evidence.consequence):
        conclusion = "Set aside: a safety or environmental consequence never runs to failure."
        step = Step(question, override.label, conclusion, field)
        return replace(decision, steps=(*decision.steps, step))
    step = Step(question, override.label, "The engineer's choice stands.", field)
    return replace(decision, override=override, steps=(*decision.steps, step), missing=())
