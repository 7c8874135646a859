"""What the gates ask of one row, for the panel beside the worksheet."""

from typing import Any, NamedTuple

from django.db.models import Count

from studies.study.gates import NEEDS_TASK, SOURCES, TASK_FIELDS, Blocker
from studies.study.models import Study
from studies.worksheet.selectors import applicable_rows, row_values


class RowGate(NamedTuple):
    task_fields: tuple[str, ...]
    blockers: list[Blocker]


def row_gate(study: Study, row_id: int) -> RowGate:
    """Every gate counts here, whatever stage the study has reached."""
    row = applicable_rows(study).filter(id=row_values(study, row_id)["id"])
    requirements = [requirement for source in SOURCES for requirement in source(study)]
    counters: dict[str, Any] = {
        str(index): Count("id", filter=requirement.at_fault)
        for index, requirement in enumerate(requirements)
    }
    found = row.aggregate(needs_task=Count("id", filter=NEEDS_TASK), **counters)
    blockers = [
        Blocker(requirement.stage, row_id, requirement.field, requirement.message)
        for index, requirement in enumerate(requirements)
        if found[str(index)]
    ]
    return RowGate(TASK_FIELDS if found["needs_task"] else (), blockers)
