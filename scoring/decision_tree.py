"""The RCM decision tree for equipment. The first line that holds decides:

1. Condition monitoring is feasible and worthwhile: condition based.
2. Fixed-time work is feasible and the failure is age-related: fixed time.
3. The failure is hidden and a test can find it: failure finding.
4. People or the environment are at risk: redesign.
5. Otherwise: run to failure.
"""

from scoring.answers import Answer, Answers, Evidence, effective_answers
from scoring.decision import Decision, Missing, Step, may_run_to_failure, with_override
from scoring.profile import Screening
from scoring.terms import Consequence, Strategy

_PATH_SUFFIX = {
    Strategy.CONDITION_BASED: "CBM",
    Strategy.FIXED_TIME: "FT",
    Strategy.FAULT_FINDING: "FFI",
    Strategy.REDESIGN: "REDESIGN",
    Strategy.RUN_TO_FAILURE: "RTF",
}

# What follows from a yes, and from a no.
_CONCLUSIONS = {
    "cbm_technically_feasible": ("Monitoring is possible.", "Monitoring is ruled out."),
    "cbm_economically_viable": ("Monitoring is worthwhile.", "Monitoring is ruled out."),
    "ft_feasible": ("Fixed-time work is possible.", "Fixed-time work is ruled out."),
    "failure_pattern": ("Renewing the item lowers the risk.", "Fixed-time work would not help."),
    "ffi_feasible": ("Test the function at intervals.", "Failure finding is ruled out."),
}

_WHAT_IS_MISSING = {
    "cbm_technically_feasible": "Rate severity, or say whether monitoring is feasible.",
    "cbm_economically_viable": "Rate occurrence, or say whether monitoring is worthwhile.",
    "ft_feasible": "Rate severity, or say whether fixed-time work is feasible.",
}


def decide(evidence: Evidence, screening: Screening) -> Decision:
    answers = effective_answers(evidence, screening)
    consequence = evidence.consequence
    if consequence is None:
        # Not even an override counts yet: the safety rule cannot be checked without it.
        missing = Missing("failure_consequence", "Choose the consequence of the failure.")
        return Decision(answers=answers, missing=(missing,))
    return with_override(_walk(consequence, answers), evidence)


def path_in_words(path: str) -> str:
    """`HIDDEN_FT` as "Hidden: fixed time"."""
    branch, _, suffix = path.rpartition("_")
    strategy = next(each for each in Strategy if _PATH_SUFFIX[each] == suffix)
    return f"{Consequence.labels().get(branch, 'Hidden')}: {strategy.label.lower()}"


def path_labels() -> dict[str, str]:
    """The words for every pairing of a branch with a strategy."""
    branches = ["HIDDEN", *(name for name in Consequence.labels() if name.startswith("EVIDENT"))]
    paths = [f"{branch}_{suffix}" for branch in branches for suffix in _PATH_SUFFIX.values()]
    return {path: path_in_words(path) for path in paths}


def _walk(consequence: Consequence, answers: Answers) -> Decision:
    steps = [_consequence_step(consequence)]
    for strategy, needed in _task_lines(consequence, answers):
        asked = _up_to_first_no(needed)
        steps += map(_answer_step, asked)
        if asked[-1].holds is False:  # One no settles the line, even if the rest is not known.
            continue
        if all(answer.holds for answer in asked):
            return Decision(strategy, _path(consequence, strategy), tuple(steps), answers)
        return Decision(steps=tuple(steps), answers=answers, missing=_missing(asked))
    strategy, step = _without_a_task(consequence)
    return Decision(strategy, _path(consequence, strategy), (*steps, step), answers)


def _task_lines(consequence: Consequence, answers: Answers) -> list[tuple[Strategy, list[Answer]]]:
    monitoring = [answers.cbm_technically_feasible, answers.cbm_economically_viable]
    lines = [
        (Strategy.CONDITION_BASED, monitoring),
        (Strategy.FIXED_TIME, [answers.ft_feasible, answers.failure_pattern]),
    ]
    if consequence.is_hidden:
        lines.append((Strategy.FAULT_FINDING, [answers.ffi_feasible]))
    return lines


def _without_a_task(consequence: Consequence) -> tuple[Strategy, Step]:
    question, field = "Are people or the environment at risk?", "failure_consequence"
    if may_run_to_failure(consequence):
        conclusion = "No task suits it, so repair it when it fails."
        return Strategy.RUN_TO_FAILURE, Step(question, "No", conclusion, field)
    conclusion = "No task suits it and it may not run to failure, so the design must change."
    return Strategy.REDESIGN, Step(question, "Yes", conclusion, field)


def _path(consequence: Consequence, strategy: Strategy) -> str:
    branch = "HIDDEN" if consequence.is_hidden else consequence.value
    return f"{branch}_{_PATH_SUFFIX[strategy]}"


def _up_to_first_no(answers: list[Answer]) -> list[Answer]:
    for position, answer in enumerate(answers, start=1):
        if answer.holds is False:
            return answers[:position]
    return answers


def _missing(asked: list[Answer]) -> tuple[Missing, ...]:
    # An unknown pattern is not listed: it follows once fixed-time feasibility is known.
    return tuple(
        Missing(answer.field, _WHAT_IS_MISSING[answer.field])
        for answer in asked
        if answer.holds is None and answer.field in _WHAT_IS_MISSING
    )


def _consequence_step(consequence: Consequence) -> Step:
    noticed = "would not notice" if consequence.is_hidden else "would notice"
    allowed = "may be" if may_run_to_failure(consequence) else "is never"
    return Step(
        "What is the consequence of the failure?",
        consequence.label,
        f"The crew {noticed} it in normal work. Running to failure {allowed} acceptable.",
        "failure_consequence",
    )


def _answer_step(answer: Answer) -> Step:
    if_yes, if_no = _CONCLUSIONS[answer.field]
    conclusion = {True: if_yes, False: if_no, None: "This is still open."}[answer.holds]
    return Step(
        answer.question, answer.text, conclusion, answer.field, answer.assumed, answer.basis
    )
