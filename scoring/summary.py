"""A study's totals and what they suggest, from counts of like rows."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from scoring.assessment import Rules
from scoring.terms import BandName, Strategy

_HIGH_OR_CRITICAL = (BandName.HIGH, BandName.CRITICAL)


class Tally(NamedTuple):
    """`count` rows that agree on the rest: one line of a GROUP BY."""

    rpn: int | None
    rpn_category: str | None
    strategy_type: str | None
    not_applicable: bool
    assumed: bool
    count: int  # type: ignore[assignment]  # Hides tuple.count, which nothing here needs.
    answered: bool = False
    """They have an action, or a reason for none."""


def tally(rows: Iterable[Mapping[str, Any]], acted_on: Container[int] = ()) -> list[Tally]:
    """Group rows that already hold their derived fields. `acted_on`: the ids with an action."""
    groups = Counter(
        (
            row.get("rpn"),
            row.get("rpn_category"),
            row.get("strategy_type"),
            bool((row.get("not_applicable") or "").strip()),
            bool(row.get("assumed_answers")),
            bool(row.get("no_action_reason")) or row.get("id") in acted_on,
        )
        for row in rows
    )
    return [Tally(*group[:5], count, group[5]) for group, count in groups.items()]


def summarise(tallies: Iterable[Tally], rules: Rules) -> dict[str, Any]:
    """A row marked not applicable counts only in `not_applicable_rows`."""
    every_line = list(tallies)
    lines = [line for line in every_line if not line.not_applicable]
    bands: Counter[str | None] = Counter()
    strategies: Counter[str | None] = Counter()
    for line in lines:
        bands[line.rpn_category] += line.count
        strategies[line.strategy_type] += line.count
    scored_rows = _count(lines, lambda line: line.rpn is not None)
    total_rpn = sum(line.rpn * line.count for line in lines if line.rpn is not None)
    return {
        "total_rows": sum(line.count for line in lines),
        "scored_rows": scored_rows,
        "not_applicable_rows": _count(every_line, lambda line: line.not_applicable),
        "total_rpn": total_rpn,
        "average_rpn": total_rpn / scored_rows if scored_rows else None,
        "high_critical_count": sum(bands[band] for band in _HIGH_OR_CRITICAL),
        "rpn_distribution": {band.value: bands[band] for band in BandName},
        "strategy_distribution": {
            strategy.value: strategies[strategy] for strategy in Strategy if strategies[strategy]
        },
        "recommendations": list(_recommendations(lines, rules)),
    }


def _count(lines: list[Tally], matches: Callable[[Tally], bool]) -> int:
    return sum(line.count for line in lines if matches(line))


def _recommendations(lines: list[Tally], rules: Rules) -> Iterator[str]:
    threshold, chooses_strategy = rules.profile.action_threshold, rules.kind.chooses_strategy
    advice: list[tuple[Callable[[Tally], bool], str, str]] = [
        (
            lambda line: line.rpn_category in _HIGH_OR_CRITICAL,
            "is high or critical risk and should be mitigated first.",
            "are high or critical risk and should be mitigated first.",
        ),
        (
            lambda line: not (chooses_strategy or line.answered) and (line.rpn or 0) >= threshold,
            f"has an RPN of {threshold} or more and needs an action, or a reason for none.",
            f"have an RPN of {threshold} or more and need an action, or a reason for none.",
        ),
        (
            lambda line: line.strategy_type == Strategy.REDESIGN and not line.answered,
            "calls for a redesign: raise an action for it.",
            "call for a redesign: raise an action for each.",
        ),
        (
            lambda line: (
                line.strategy_type == Strategy.RUN_TO_FAILURE
                and line.rpn_category in _HIGH_OR_CRITICAL
            ),
            "runs to failure at high or critical risk: check that this is intended.",
            "run to failure at high or critical risk: check that this is intended.",
        ),
        (
            lambda line: line.rpn is None and rules.profile.rank_by == "rpn",
            "lacks a rating, so it has no RPN and is not ranked.",
            "lack a rating, so they have no RPN and are not ranked.",
        ),
        (
            lambda line: chooses_strategy and line.strategy_type is None,
            "has no strategy yet.",
            "have no strategy yet.",
        ),
        (
            lambda line: line.assumed and line.strategy_type is not None,
            "was decided with assumed answers, which an engineer should confirm.",
            "were decided with assumed answers, which an engineer should confirm.",
        ),
    ]
    for matches, about_one, about_many in advice:
        count = _count(lines, matches)
        if count == 1:
            yield f"1 failure mode {about_one}"
        elif count:
            yield f"{count:,} failure modes {about_many}"
