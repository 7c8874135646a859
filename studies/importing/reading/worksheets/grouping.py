"""Turn a table's lines into rows: blank and merged cells continue the group above.

A parent (item, function) continues until it or a parent to its left changes. A failure mode's effect
and severity continue over its further causes, and a cause's ratings over its further lines. A new
failure mode inherits no rating, unless the file merges the cell over it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from studies import limits
from studies.importing.reading.outcome import quoted
from studies.importing.reading.worksheets import asides
from studies.importing.reading.worksheets.cells import Cells, Line
from studies.importing.reading.worksheets.known import CAUSE, EFFECT, MODE, SCALES, STATED_RPN
from studies.importing.reading.worksheets.shifts import Shift
from studies.importing.reading.worksheets.values import is_missing, is_prose
from studies.worksheet.fields import WRITTEN, Kind

FUNCTIONS = ("function_description", "requirement", "functional_failure")
PARENTS = ("asset_tag", "subsystem", "assembly", "item", *FUNCTIONS)
OF_THE_MODE = (MODE, EFFECT, "severity_class", "failure_consequence")
OF_THE_CAUSE = (CAUSE, "prevention_controls", "occurrence")
EDGE_ROWS = 4
"""Instructions and examples are looked for this near the header, and totals this near the end."""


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


class Grouping:
    def __init__(self, cells: Cells, odd_rows: set[int], shifts: dict[int, Shift]) -> None:
        self.cells, self.sheet, self.table = cells, cells.sheet, cells.table
        self.shifts, self.merged = shifts, cells.merged()
        self.banners = {top for top, left, _, right in self.sheet.merges if right > left}
        start, end = self.table.start, self.table.end
        edges = {*range(start, start + EDGE_ROWS), *range(end - 3 * EDGE_ROWS, end)}
        self.unusual = odd_rows | edges | self.table.page_headers | shifts.keys()
        self.scales = [scale for scale in SCALES if any(cells.texts.get(scale, ()))]
        self.lead = next((role for role in (MODE, CAUSE, EFFECT) if role in cells.columns), MODE)
        self._order_parents()
        self.context: Line = {}
        self.last: Draft | None = None
        """The latest row, while further lines may still continue it."""
        self.heading: Draft | None = None
        """A line with a function and no failure: a row of its own unless failures follow under it."""
        self.in_legend = False
        self.drafts: list[Draft] = []
        self.skipped: list[int] = []

    def _order_parents(self) -> None:
        columns, levels = self.cells.columns, self.table.layout.levels
        lead = columns[self.lead].index if self.lead in columns else len(self.sheet.columns)
        parents = [role for role, column in columns.items() if role in PARENTS or column in levels]
        self.parents = [role for role in parents if columns[role].index < lead]
        self.of_the_mode = [*OF_THE_MODE, *(role for role in parents if role not in self.parents)]
        self.effect_leads = EFFECT in columns and columns[EFFECT].index < lead

    def read(self) -> list[Draft]:
        plain = {self.lead, *self.scales} if self.scales else {self.lead, CAUSE, EFFECT}
        for row, line in self.cells.lines():
            if line.keys() >= plain and row not in self.unusual:
                self._add_row(row, line)
            elif line and not self._is_aside(row, line):
                self._read_line(row, line)
            elif line:
                self.skipped.append(row)
        self._keep_heading()
        return self.drafts

    def _is_aside(self, row: int, line: Line) -> bool:
        if row in self.table.page_headers:
            return True
        rated = sum(line.get(scale, "")[:1].isdecimal() for scale in SCALES)
        if self.in_legend and not (self.lead in line and rated >= max(1, len(self.scales))):
            return True
        if row < self.table.start + EDGE_ROWS and not self.drafts and self._is_guidance(row, line):
            return True
        if asides.is_total(line) or (rated < max(1, len(self.scales)) and asides.is_footer(line)):
            return True
        if self.drafts and asides.opens_legend(line, after_gap=self.sheet.follows_gap(row)):
            self.in_legend = True
            message = "This line seems to begin a legend or notes, so lines from here on were read only where they have a failure mode and ratings."
            if row + 1 < self.table.end:
                self.cells.warn(row, next(iter(line)), message)
            return True
        return False

    def _is_guidance(self, row: int, line: Line) -> bool:
        if row + 1 >= self.table.end and not asides.is_instruction(line):
            return False
        words_are_usual = any(self.cells.columns[s].share(is_prose) > 0.6 for s in self.scales)
        if asides.is_instruction(line):
            return not words_are_usual or row + 1 >= self.table.end
        if asides.is_example(line):
            self.cells.warn(
                row, next(iter(line)), "This line is marked as an example and was left out."
            )
            return True
        return False

    def _read_line(self, row: int, line: Line) -> None:
        rated = [scale for scale in SCALES if scale in line and line[scale] != "0"]
        described = {role for role in line if role in WRITTEN and WRITTEN[role].kind is Kind.TEXT}
        if self.lead in line and len(line) == 1 and self._is_section(row, line):
            self._open_section(row, line)
        elif (
            self.lead in line or CAUSE in line or (row in self.shifts and self.shifts[row].certain)
        ):
            self._add_row(row, line)
        elif any(not is_missing(line[scale]) and line[scale][0] != "#" for scale in rated):
            self._add_ratings(row, line, described)
        elif self._names_new_parent(line):
            self._add_parent(row, line)
        elif len(line) == 1 and row not in self.merged and self._is_section(row, line):
            self._open_section(row, line)
        else:
            self._continue_row(row, line, described)

    def _is_section(self, row: int, line: Line) -> bool:
        ((role, text),) = line.items()
        if row in self.banners:
            return True
        if role != next(iter(self.cells.columns)) or len(self.cells.columns) < 3:
            return False
        if role != self.lead:
            return (
                role in self.cells.extras
                and is_prose(text)
                and len(text.split()) > 0
                and not any(map(str.isdigit, text[-1:]))
            )
        below = row + 1 < self.table.end and not self.cells.text(row + 1, role)
        shouts = text.isupper() and self.cells.columns[role].share(str.isupper) < 0.7
        if self.scales and not below and (shouts or self.sheet.follows_gap(row)):
            self.cells.warn(row, role, f"{quoted(text)} stands alone and was taken for a heading.")
            return True
        return False

    def _open_section(self, row: int, line: Line) -> None:
        self._keep_heading()
        self.context, self.last = {}, None
        self.skipped.append(row)

    def _names_new_parent(self, line: Line) -> bool:
        return any(role in line and line[role] != self.context.get(role) for role in self.parents)

    def _add_parent(self, row: int, line: Line) -> None:
        is_title = len(line) == 1 and (
            row in self.banners or next(iter(self.cells.columns)) in line
        )
        is_title = is_title and self.lead in self.cells.columns
        names_function = not line.keys().isdisjoint((*FUNCTIONS, EFFECT))
        is_row = not is_title and (names_function or self.lead not in self.cells.columns)
        draft = self._under_parents(row, line)
        self.last = None
        if is_row:
            self.heading = draft
        else:
            self.skipped.append(row)

    def _add_ratings(self, row: int, line: Line, described: set[str]) -> None:
        """A line with ratings but no failure mode or cause of its own."""
        if described or row in self.merged or self.lead not in self.cells.columns:
            self._add_row(row, line)
            return
        self.skipped.append(row)
        role = next(scale for scale in SCALES if scale in line)
        self.cells.warn(
            row, role, "This line has ratings but describes no failure, so it was left out."
        )

    def _under_parents(self, row: int, line: Line) -> Draft:
        draft = Draft(row, line)
        for role, top in self.merged.get(row, {}).items():
            if role not in line and role != STATED_RPN:
                line[role], draft.origins[role] = self.cells.text(top, role), top
        context, changed = self.context, False
        for role in self.parents:
            if role in line:
                if line[role] != context.get(role):
                    context[role], changed = line[role], True
            elif changed:
                context.pop(role, None)
            elif role in context:
                line[role] = context[role]
        if changed:
            self.last = None
        if self.heading:
            self._settle_heading(draft)
        return draft

    def _settle_heading(self, draft: Draft) -> None:
        assert self.heading
        above = self.heading.cells
        if all(draft.cells.get(role) == above[role] for role in self.parents if role in above):
            draft.take(self.heading, *above)
            self.heading = None
        self._keep_heading()

    def _keep_heading(self) -> None:
        if self.heading:
            self.drafts.append(self.heading)
            self.heading = None

    def _add_row(self, row: int, line: Line) -> None:
        is_new, has_cause = self.lead in line, CAUSE in line
        draft = self._under_parents(row, line)
        if self.last and not is_new:
            self._continue_mode(draft, self.last, has_cause=has_cause)
        elif self.last and self.effect_leads:
            draft.take(self.last, EFFECT)
        self.drafts.append(draft)
        self.last, self.in_legend = draft, False

    def _continue_mode(self, draft: Draft, last: Draft, *, has_cause: bool) -> None:
        if last.row in self.shifts and self.shifts[last.row].certain:
            draft.take(last, *self.of_the_mode)
            return
        only_named_mode = last.cells.keys().isdisjoint((CAUSE, "occurrence", "detection"))
        agrees = all(
            draft.cells.get(r, text) == text for r, text in last.cells.items() if r in WRITTEN
        )
        if has_cause and only_named_mode and agrees:  # an outline: the causes start a line lower
            draft.take(self.drafts.pop(), *last.cells)
        draft.take(last, *self.of_the_mode, "severity")
        if not has_cause:
            draft.take(last, *OF_THE_CAUSE)
            if "detection_controls" not in draft.cells or "detection_controls" in draft.origins:
                draft.take(last, "detection_controls", "detection")

    def _continue_row(self, row: int, line: Line, described: set[str]) -> None:
        """A line with only a further action, effect or control adds to the row above."""
        described -= set(self.parents)
        is_merged = row in self.merged
        if (
            not described
            and not is_merged
            and not any(self._is_remark(r, t) for r, t in line.items())
        ):
            self.skipped.append(row)
            return
        if self.last is None or (self.sheet.follows_gap(row) and not is_merged):
            self.skipped.append(row)
            if described:
                role = next(role for role in line if role in described)
                self.cells.warn(row, role, "This line belongs to no failure mode and was left out.")
            return
        for role, text in line.items():
            if role not in (*self.parents, *SCALES, STATED_RPN):
                self._add_to(self.last, row, role, text)

    def _is_remark(self, role: str, text: str) -> bool:
        if role.startswith("revised_"):
            return text.isdecimal() and text != "0"
        return role in self.cells.extras and len(text.split()) > 1 and is_prose(text)

    def _add_to(self, draft: Draft, row: int, role: str, text: str) -> None:
        present = draft.cells.get(role)
        is_text = role in self.cells.extras or WRITTEN[role].kind is Kind.TEXT
        if present is None:
            draft.cells[role], draft.origins[role] = text, row
        elif text in present.split("\n"):
            return
        elif is_text and len(present) + len(text) < limits.CELL_CHARACTERS:
            draft.cells[role] = f"{present}\n{text}"
        else:
            label, line = self.cells.columns[role].label, self.sheet.lines[draft.row]
            add_note(
                draft.cells,
                f"{label} ({self.sheet.cell_name(row, self.cells.columns[role].index)}): {text}",
            )
            self.cells.warn(
                row,
                role,
                f"{quoted(text)} continues line {line}, which has no room for it; it is in that row's import note.",
            )


def add_note(cells: dict[str, str], note: str) -> None:
    notes = f"{cells['import_note']}\n{note}" if "import_note" in cells else note
    cells["import_note"] = notes[: limits.CELL_CHARACTERS]


def flat_drafts(cells: Cells) -> Iterator[Draft]:
    """For our own export, where every line is a row as it stands."""
    return (Draft(row, line) for row, line in cells.lines() if line.keys() - {STATED_RPN})
