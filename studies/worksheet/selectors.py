"""Reading rows. They travel as plain dictionaries: model instances cost too much at scale."""

from collections.abc import Collection
from typing import Any

from django.db.models import F, Lookup, QuerySet

from studies.accounts.access import one
from studies.study.models import Study
from studies.worksheet.fields import BY_NAME, RowValues
from studies.worksheet.models import APPLICABLE, Row

COLUMNS = ("id", "version", "position", *BY_NAME, "extra")


class AnyOf(Lookup):
    """`IN` with one array parameter, which stays quick with 100,000 ids."""

    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        ids = ",".join(str(int(id)) for id in self.rhs if abs(id) < 2**63)
        return f"{column} = ANY(%s::bigint[])", [*parameters, f"{{{ids}}}"]


def rows_of(study: Study) -> QuerySet[Row]:
    """In worksheet order."""
    return Row.objects.filter(study=study).order_by("position")


def applicable_rows(study: Study) -> QuerySet[Row]:
    return rows_of(study).filter(APPLICABLE)


def as_values(rows: QuerySet[Row]) -> QuerySet[Row, RowValues]:
    return rows.values(*COLUMNS)


def row_values(study: Study, row_id: int) -> RowValues:
    rows: QuerySet[Any] = as_values(rows_of(study))
    return one(rows, id=row_id)


def rows_by_id(
    study: Study, ids: Collection[int], *, deleted: bool = False
) -> dict[int, RowValues]:
    rows = Row.with_deleted.filter(AnyOf(F("id"), ids), study=study, deleted=deleted)
    return {row["id"]: row for row in as_values(rows)}
