"""A study's rows as they stand and, through the change log, as they stood at an export."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from studies.history.models import Change, Operation
from studies.study.models import Study
from studies.worksheet.clashes import cells
from studies.worksheet.fields import WRITTEN
from studies.worksheet.models import Row

Cells = dict[str, Any]
"""A row's filled cells by name. A cell of the study's own column `owner` is `extra.owner`."""

IMPORT_ACTION = "import"


class Later(NamedTuple):
    """One change to a row, made after an export."""

    number: int
    action: str
    author: str
    operation: str
    before: Cells


def filled_cells(values: dict[str, Any]) -> Cells:
    return {name: value for name, value in cells(values) if value not in (None, "")}


class Past:
    def __init__(self, study: Study, names: Collection[str], since: int) -> None:
        """Holds the cells in `names` and the study's own, back to change number `since`."""
        self.rows: dict[int, Cells] = {}
        self.deleted: set[int] = set()
        stored = Row.with_deleted.filter(study=study).order_by("position")
        columns = [name for name in WRITTEN if name in names]
        for row in stored.values("id", "deleted", "extra", *columns).iterator(5_000):
            row_id = row.pop("id")
            if row.pop("deleted"):
                self.deleted.add(row_id)
            self.rows[row_id] = filled_cells(row)
        self._later = defaultdict[int, list[Later]](list)
        self._columns = [(study.change_number + 1, study.extra_columns)]
        self._read_log(study, since)

    def _read_log(self, study: Study, since: int) -> None:
        newest_first = Change.objects.filter(
            change_set__study=study, change_set__number__gt=since, subject__in=("row", "study")
        ).order_by("-id")
        lines = newest_first.values_list(
            *("subject", "subject_id", "operation", "before"),
            *("change_set__number", "change_set__action", "change_set__user__username"),
        )
        for subject, row_id, operation, before, number, action, author in lines.iterator(5_000):
            if subject == "row":
                old = dict(cells(before)) if operation == Operation.UPDATE else {}
                self._later[row_id].append(Later(number, action, author or "", operation, old))
            elif "extra_columns" in before:
                self._columns.append((number, before["extra_columns"]))

    def since(self, row_id: int, number: int) -> list[Later]:
        """Newest first."""
        return [later for later in self._later.get(row_id, ()) if later.number > number]

    def cells_at(self, row_id: int, number: int) -> Cells:
        row = self.rows[row_id]
        for later in self.since(row_id, number):
            row = row | later.before
        return row

    def existed_at(self, row_id: int, number: int) -> bool:
        existed = row_id not in self.deleted
        for later in self.since(row_id, number):
            if later.operation != Operation.UPDATE:
                existed = later.operation == Operation.DELETE
        return existed

    def imported_since(self, number: int) -> list[int]:
        """The rows that imports have added since, and that are still there."""
        return [
            row_id
            for row_id in self.rows
            if row_id not in self.deleted
            and (changes := self.since(row_id, number))
            and (changes[-1].operation, changes[-1].action) == (Operation.CREATE, IMPORT_ACTION)
        ]

    def last_author(self, row_id: int, name: str | None = None) -> str:
        """Who last changed this cell or, without a name, anything of the row."""
        changes = self._later.get(row_id, ())
        return next((each.author for each in changes if name is None or name in each.before), "")

    def column_keys(self, number: int) -> dict[str, str]:
        """The key of each own column by its label at that export, or else its label now."""
        then = [columns for changed_in, columns in self._columns if changed_in > number]
        both = (*self._columns[0][1], *(then[-1] if then else ()))
        return {" ".join(column["label"].casefold().split()): column["key"] for column in both}
