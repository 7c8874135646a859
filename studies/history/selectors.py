from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, QuerySet

from studies.accounts.access import one
from studies.history.models import Change, ChangeSet, Operation
from studies.study.models import Study
from studies.worksheet.models import Row


def row_changes(study: Study, row_id: int) -> QuerySet[Change]:
    """Newest first, with what hangs on the row. A deleted row keeps its history."""
    row = one(Row.with_deleted.only("id"), study=study, id=row_id)
    undone = Exists(ChangeSet.objects.filter(undoes=OuterRef("change_set_id")))
    changes = Change.objects.filter(row_id=row.id).annotate(undone=undone)
    return changes.select_related("change_set__user").order_by("-id")


def change_sets_of(study: Study) -> QuerySet[ChangeSet]:
    """Newest first. Each says whether it has been `undone`."""
    undone = Exists(ChangeSet.objects.filter(undoes=OuterRef("id")))
    change_sets = ChangeSet.objects.filter(study=study).annotate(undone=undone)
    return change_sets.select_related("user").order_by("-number")


def authors_of(study: Study) -> QuerySet[User]:
    wrote = ChangeSet.objects.filter(study=study).values("user_id")
    return User.objects.filter(id__in=wrote).order_by("username")


def changes_in(change_set_ids: Collection[int], part: slice = slice(None)) -> list[Change]:
    """In the order they were made."""
    # Sorted on `id + 0`: given plain `id`, PostgreSQL may walk the whole log along its primary key.
    ids = Change.objects.filter(change_set__in=change_set_ids).order_by(F("id") + 0).values("id")
    return sorted(Change.objects.filter(id__in=ids[part]), key=lambda change: change.id)


def deleted_rows(study: Study) -> QuerySet[Row]:
    """In worksheet order."""
    return Row.with_deleted.filter(study=study, deleted=True).order_by("position")


def deletions(row_ids: Collection[int]) -> dict[int, ChangeSet]:
    """The change set that last deleted each row."""
    changes = Change.objects.filter(row_id__in=row_ids, subject="row", operation=Operation.DELETE)
    latest_last = changes.select_related("change_set__user").defer("before").order_by("id")
    return {change.subject_id: change.change_set for change in latest_last}


def row_names(study: Study, row_ids: Collection[int]) -> dict[int, Row]:
    """Enough of each row, deleted or not, to name it and link to it."""
    rows = Row.with_deleted.filter(study=study)
    return rows.only("deleted", "item", "failure_mode", "failure_cause").in_bulk(row_ids)
