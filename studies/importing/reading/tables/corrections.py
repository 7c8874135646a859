"""A person's corrections to the guessed columns."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from studies.importing.reading.outcome import quoted
from studies.importing.reading.spreadsheets.sheet import Unreadable
from studies.importing.reading.tables.headings import Headings
from studies.importing.reading.tables.table import Column
from studies.importing.reading.vocabulary import key

EXTRA, IGNORE = "extra", "ignore"


class Corrections:
    """Takes {column: field} and {field: column} alike; a column is a heading or a letter."""

    def __init__(
        self, mapping: Mapping[str, str | None] | None, fields: Collection[str], known: Headings
    ) -> None:
        self.mapping, self.known = dict(mapping or {}), known
        self.fields = {*fields, IGNORE}
        for name, value in self.mapping.items():
            if not isinstance(name, str) or not isinstance(value, str | None):
                raise Unreadable("A mapping pairs column headings or letters with field names.")
            if value and value not in self.fields and name not in self.fields:
                raise Unreadable(
                    f"The mapping pairs {quoted(name)} with {quoted(value)}, but neither is a "
                    f"field. The fields are: {', '.join(sorted(self.fields))}."
                )

    def on(self, columns: Sequence[Column]) -> dict[Column, str]:
        """The corrections that name one of these columns."""
        pairs = (self._resolve(name, columns) for name in self.mapping)
        return dict(pair for pair in pairs if pair)

    def unwanted(self, columns: Sequence[Column]) -> set[str]:
        """Fields mapped to nothing, as in {"detection": null}."""
        unused = (name for name, value in self.mapping.items() if not value)
        return {name for name in unused if name in self.fields and not _find(name, columns)}

    def check_all_used(self, tables: Iterable[Sequence[Column]]) -> None:
        tables = list(tables)
        for name, value in self.mapping.items():
            if any(self._resolve(name, table) or name in self.unwanted(table) for table in tables):
                continue
            wanted = name if not value or value in self.fields else value
            present = ", ".join(f"{c.letter} {quoted(c.label)}" for c in tables[0])
            raise Unreadable(
                f"The mapping names the column {quoted(wanted)}, which is not in the file. "
                f"Its columns are: {present}."
            )

    def _resolve(self, name: str, columns: Sequence[Column]) -> tuple[Column, str] | None:
        value = self.mapping[name] or IGNORE
        if value in self.fields and (column := self._find_for(value, name, columns)):
            return column, value
        if (
            name in self.fields
            and value != IGNORE
            and (column := self._find_for(name, value, columns))
        ):
            return column, name
        return None

    def _find_for(self, field: str, name: str, columns: Sequence[Column]) -> Column | None:
        """ "D" is the column headed D if that suits the field, unless all go by their letters."""
        if field in self.known.meanings(name) and any(
            c.letter not in self.mapping for c in columns
        ):
            return next((c for c in columns if c.label == name), None) or _find(name, columns)
        return _find(name, columns)


def _find(name: str, columns: Sequence[Column]) -> Column | None:
    """A letter wins over a heading that looks like one, so a preview's letters always hold."""
    by_letter = [column for column in columns if column.letter == name]
    by_heading = [column for column in columns if column.label == " ".join(name.split())]
    loosely = [
        column
        for column in columns
        if key(name) and key(name) in (key(column.label), key(column.heading.full))
    ]
    in_any_case = [column for column in columns if column.letter == name.upper()]
    return next(iter(by_letter or by_heading or loosely or in_any_case), None)
