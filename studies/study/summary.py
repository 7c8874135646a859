"""A study's totals and ranking, aggregated in the database."""

from typing import Any

from django.db.models import Count, Q, QuerySet

from scoring.summary import Tally, summarise
from studies.study.models import Study
from studies.worksheet.fields import RowValues
from studies.worksheet.models import APPLICABLE, Row
from studies.worksheet.selectors import applicable_rows, rows_of

TOP_RISKS = 10
RISK_FIELDS = (
    "id",
    "item",
    "failure_mode",
    "failure_cause",
    "severity",
    "occurrence",
    "detection",
    "rpn",
    "rpn_category",
    "criticality",
    "strategy_type",
)


def study_summary(study: Study) -> dict[str, Any]:
    measure = study.rules.profile.rank_by
    lines = list(
        rows_of(study)
        .order_by()
        .annotate(excluded=~APPLICABLE, assumed=~Q(assumed_answers=[]))
        .values_list("rpn", "rpn_category", "strategy_type", "excluded", "assumed")
        .annotate(count=Count("*"))
    )
    top = list(ranked_rows(study).values(*RISK_FIELDS)[:TOP_RISKS])
    return summarise((Tally(*line) for line in lines), study.rules) | {
        "ranked_by": measure,
        "top_risks": with_ranks(top, measure, {row[measure] for row in top}),
    }


def ranked_rows(study: Study) -> QuerySet[Row]:
    """The rows that have a rank, highest risk first."""
    measure = study.rules.profile.rank_by
    return applicable_rows(study).exclude(**{measure: None}).order_by(f"-{measure}", "position")


def with_ranks(rows: list[RowValues], measure: str, values: set[int]) -> list[RowValues]:
    """Add dense ranks, given every value of the measure down to the lowest among these rows."""
    ranks = {value: rank for rank, value in enumerate(sorted(values, reverse=True), start=1)}
    return [row | {"rank": ranks[row[measure]]} for row in rows]
