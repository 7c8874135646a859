"""A row while it is still text, gathered from one line or several."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from studies import limits
from studies.importing.reading.outcome import quoted
from studies.importing.reading.worksheets.cells import Cells, Line
from studies.importing.reading.worksheets.known import STATED_RPN
from studies.worksheet.fields import WRITTEN, Kind


@dataclass(slots=True)
class Draft:
    row: int
    cells: Line
    origins: dict[str, int] = field(default_factory=dict)
    """The row of each cell that came from another line."""

    def take(self, other: "Draft", *roles: str) -> None:
        for role in roles:
            if role in other.cells and role not in self.cells:
                self.cells[role] = other.cells[role]
                self.origins[role] = other.origins.get(role, other.row)

    def add(self, table: Cells, row: int, role: str, text: str) -> None:
        """Add a cell of a further line. Texts are joined; a second value goes into the note."""
        present = self.cells.get(role)
        is_text = role in table.extras or (role in WRITTEN and WRITTEN[role].kind is Kind.TEXT)
        if present is None:
            self.cells[role], self.origins[role] = text, row
        elif f"\n{text}\n" in f"\n{present}\n":
            return
        elif is_text and len(present) + len(text) < limits.CELL_CHARACTERS:
            self.cells[role] = f"{present}\n{text}"
        else:
            column, sheet = table.columns[role], table.sheet
            add_note(self.cells, f"{column.label} ({sheet.cell_name(row, column.index)}): {text}")
            message = f"{quoted(text)} continues line {sheet.lines[self.row]}, which has no room"
            table.warn(row, role, f"{message} for it; it is in that row's import note.")


def add_note(cells: dict[str, str], note: str) -> None:
    notes = f"{cells['import_note']}\n{note}" if "import_note" in cells else note
    cells["import_note"] = notes[: limits.CELL_CHARACTERS]


def flat_drafts(cells: Cells) -> Iterator[Draft]:
    """For our own export, where every line is a row as it stands."""
    return (Draft(row, line) for row, line in cells.lines() if line.keys() - {STATED_RPN})
