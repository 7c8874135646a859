"""What the panel beside the worksheet shows of one row."""

from collections import Counter
from itertools import compress
from typing import Any, NamedTuple

from django.contrib.auth.models import User

from scoring import conversation
from scoring.assessment import explain
from scoring.terms import Consequence, StudyKind
from studies.attachments.models import Attachment
from studies.attachments.selectors import row_attachments
from studies.comments.models import Comment
from studies.comments.selectors import may_comment, open_comments
from studies.problems import Conflict
from studies.study.gates import NEEDS_TASK, TASK_FIELDS, Blocker, count_rows, requirements_of
from studies.study.models import Study
from studies.worksheet.selectors import applicable_rows, row_values


class RowGate(NamedTuple):
    task_fields: tuple[str, ...]
    blockers: list[Blocker]


def row_gate(study: Study, row_id: int) -> RowGate:
    """Every gate counts here, whatever stage the study has reached."""
    row = applicable_rows(study).filter(id=row_values(study, row_id)["id"])
    requirements = requirements_of(study)
    needs_task, *faults = count_rows(row, [NEEDS_TASK, *(each.at_fault for each in requirements)])
    blockers = [
        Blocker(each.stage, row_id, each.field, each.message)
        for each in compress(requirements, faults)
    ]
    return RowGate(TASK_FIELDS if needs_task else (), blockers)


def row_counts(user: User, study: Study, row_id: int) -> dict[str, int]:
    return {
        "attachments": row_attachments(study, row_id).count(),
        "open_comments": open_comments(study).filter(row_id=row_id).count(),
        "may_comment": may_comment(user, study),
    }


def counts_by_row(study: Study) -> list[dict[str, int]]:
    """Only the rows that have any. Deleted rows are among them, since they may come back."""
    files = Counter(Attachment.objects.filter(study=study).values_list("row_id", flat=True))
    unresolved = Comment.objects.filter(study=study, resolved_by=None)
    comments = Counter(unresolved.values_list("row_id", flat=True))
    return [
        {"row": row_id, "open_comments": comments[row_id], "attachments": files[row_id]}
        for row_id in sorted(files + comments)
    ]


def row_conversation(study: Study, row_id: int) -> dict[str, Any]:
    """A lubricant study decides by approach, so it has steps but no questions and no tree."""
    row, rules = row_values(study, row_id), study.rules
    if not rules.kind.chooses_strategy:
        raise Conflict(f"A {rules.kind.label.lower()} study chooses no maintenance strategy.")
    decision = explain(row, rules)
    consequence = Consequence(row["failure_consequence"]) if row["failure_consequence"] else None
    by_tree = rules.kind is StudyKind.EQUIPMENT
    return {
        "decision": decision,
        "next": conversation.next_question(decision, consequence) if by_tree else None,
        "consequence_questions": conversation.CONSEQUENCE_QUESTIONS if by_tree else (),
        "questions": conversation.questions(decision),
        "tree": conversation.tree(decision, consequence) if by_tree else [],
    }
