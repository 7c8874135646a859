from collections.abc import Mapping

from studies.worksheet.fields import RowValues


def with_column_keys(row: RowValues, keys: Mapping[str, str]) -> RowValues:
    """A file names a study's own columns by label; a row holds them by key."""
    if not row.get("extra"):
        return row
    return row | {"extra": {keys[label]: text for label, text in row["extra"].items()}}
