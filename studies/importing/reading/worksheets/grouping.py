"""Turn a table's lines into rows: blank and merged cells continue the group above.

A parent (item, function) continues until it or a parent to its left changes. A failure mode's
effect and severity continue over its further causes, and a cause's ratings over its further lines.
A new failure mode inherits no rating, unless the file merges the cell over it, or lists it under
an effect whose severity gives its stated RPN.
"""

from math import prod

from studies.importing.reading.worksheets.asides import (
    EDGE_ROWS,
    Asides,
    named_parent,
    opens_later_state,
)
from studies.importing.reading.worksheets.cells import Cells, Line
from studies.importing.reading.worksheets.drafts import Draft
from studies.importing.reading.worksheets.known import CAUSE, EFFECT, MODE, SCALES, STATED_RPN
from studies.importing.reading.worksheets.shifts import Shift
from studies.importing.reading.worksheets.values import is_missing, is_prose
from studies.worksheet.fields import WRITTEN, Kind

FUNCTIONS = ("function_description", "requirement", "functional_failure")
PARENTS = ("asset_tag", "subsystem", "assembly", "item", *FUNCTIONS)
OF_THE_MODE = (MODE, EFFECT, "severity_class", "failure_consequence")
OF_THE_CAUSE = (CAUSE, "prevention_controls", "occurrence")


class Grouping:
    def __init__(self, cells: Cells, odd_rows: set[int], shifts: dict[int, Shift]) -> None:
        self.cells, self.sheet, self.table = cells, cells.sheet, cells.table
        self.shifts, self.merged = shifts, cells.merged()
        start, end = self.table.start, self.table.end
        edges = {*range(start, start + EDGE_ROWS), *range(end - 3 * EDGE_ROWS, end)}
        self.unusual = odd_rows | edges | self.table.page_headers | shifts.keys()
        self.scales = [scale for scale in SCALES if any(cells.texts.get(scale, ()))]
        self.lead = next((role for role in (MODE, CAUSE, EFFECT) if role in cells.columns), MODE)
        self.asides = Asides(cells, self.lead, self.scales)
        self._order_parents()
        self.context: Line = {}
        self.last: Draft | None = None
        """The latest row, while further lines may still continue it."""
        self.heading: Draft | None = None
        """A line with a function and no failure: a row of its own unless failures follow."""
        self.announced: Line = {}
        """Parents that have no column, but a line of their own such as "Function: seal"."""
        self.rated_again: Draft | None = None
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
            elif parent := named_parent(line, self.cells):
                self._announce(row, *parent)
            elif line and not self.asides.is_aside(row, line, under_rows=bool(self.drafts)):
                self._read_line(row, line)
            elif line:
                self.skipped.append(row)
        self._keep_heading()
        return self.drafts

    def _read_line(self, row: int, line: Line) -> None:
        rated = [scale for scale in SCALES if scale in line and line[scale] != "0"]
        described = {role for role in line if role in WRITTEN and WRITTEN[role].kind is Kind.TEXT}
        if self.lead in line and len(line) == 1 and self.asides.is_section(row, line):
            self._open_section(row)
        elif self.last and not rated and self._wraps(row, line, self.last):
            for role, text in line.items():
                self.last.add(self.cells, row, role, text)
            message = "This line seems to finish the text above it, and was joined to that row."
            self.cells.warn(row, next(iter(line)), message)
        elif (
            self.lead in line or CAUSE in line or (row in self.shifts and self.shifts[row].certain)
        ):
            self._add_row(row, line)
        elif any(not is_missing(line[scale]) and line[scale][0] != "#" for scale in rated):
            self._add_ratings(row, line, described)
        elif self.lead not in self.cells.columns and described - set(self.parents):
            self._add_row(row, line)
        elif self._names_new_parent(line):
            self._add_parent(row, line)
        elif len(line) == 1 and row not in self.merged and self.asides.is_section(row, line):
            self._open_section(row)
        else:
            self._continue_row(row, line, described)

    def _wraps(self, row: int, line: Line, last: Draft) -> bool:
        """Whether the line holds the ends of sentences, as in a table copied from a PDF."""
        if MODE not in line or last.cells.keys().isdisjoint(SCALES) or self.sheet.follows_gap(row):
            return False
        return all(
            role not in self.parents
            and text[0].islower()
            and last.cells.get(role, "")[:1].isupper()
            for role, text in line.items()
        )

    def _open_section(self, row: int) -> None:
        self._keep_heading()
        self.context, self.last = {}, None
        self.skipped.append(row)

    def _announce(self, row: int, role: str, text: str) -> None:
        self._open_section(row)
        above = PARENTS[: PARENTS.index(role)]
        self.announced = {r: t for r, t in self.announced.items() if r in above} | {role: text}

    def _names_new_parent(self, line: Line) -> bool:
        return any(role in line and line[role] != self.context.get(role) for role in self.parents)

    def _add_parent(self, row: int, line: Line) -> None:
        is_title = len(line) == 1 and (
            row in self.asides.banners or next(iter(self.cells.columns)) in line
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
        line |= self.announced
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
            if not has_cause and self._completes(draft, self.last):
                return
            self._continue_mode(draft, self.last, has_cause=has_cause)
        elif self.last and (EFFECT not in line or "severity" not in line):
            self._share_effect(draft, self.last)
        self.drafts.append(draft)
        self.last, self.asides.in_legend = draft, False

    def _completes(self, draft: Draft, last: Draft) -> bool:
        """Some forms put a cause's controls and ratings on the line under it."""
        line = {role: text for role, text in draft.cells.items() if role not in draft.origins}
        is_rated = "occurrence" in line or "detection" in line
        clashes = any(scale in line and scale in last.cells for scale in SCALES)
        if not is_rated or EFFECT in line or (clashes and last is not self.rated_again):
            return False
        if last.row in self.shifts or draft.row in self.shifts:
            return False
        if STATED_RPN in line and not clashes:
            last.cells.pop(STATED_RPN, None)
        for role, text in line.items():
            last.add(self.cells, draft.row, role, text)
        return True

    def _share_effect(self, draft: Draft, last: Draft) -> None:
        """Severity rates the effect, so a line that names no other effect may share both."""
        line, above = draft.cells, last.cells
        if line.get(EFFECT, above.get(EFFECT)) != above.get(EFFECT) or last.row in self.shifts:
            return
        if self.lead == MODE:
            is_same_mode = line[MODE] == above.get(MODE) and CAUSE in line
        else:
            is_same_mode = self.effect_leads
        if is_same_mode and EFFECT not in line and "severity" not in line:
            draft.take(last, EFFECT, "severity")
        elif self.effect_leads:
            draft.take(last, EFFECT)
            if "severity" not in line and self._rpn_proves_severity(line, above):
                draft.take(last, "severity")
                message = f"The severity is blank. The effect's {above['severity']} was taken"
                self.cells.warn(draft.row, "severity", f"{message}, as it gives the stated RPN.")

    def _rpn_proves_severity(self, line: Line, above: Line) -> bool:
        texts = [line.get(role, "") for role in (STATED_RPN, *self.scales[1:])]
        texts.append(above.get("severity", ""))
        if len(texts) < 3 or not all(text.isdecimal() and len(text) < 8 for text in texts):
            return False
        stated, *factors = map(int, texts)
        return stated == prod(factors) > 0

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
        is_unused = STATED_RPN in line or not any(self._is_remark(r, t) for r, t in line.items())
        if not described and not is_merged and is_unused:
            self.skipped.append(row)
            return
        if self.last is None or (self.sheet.follows_gap(row) and not is_merged):
            self.skipped.append(row)
            if described:
                role = next(role for role in line if role in described)
                self.cells.warn(row, role, "This line belongs to no failure mode and was left out.")
            return
        if opens_later_state(line):
            self.rated_again = self.last
        for role, text in line.items():
            if role not in (*self.parents, *SCALES, STATED_RPN):
                self.last.add(self.cells, row, role, text)

    def _is_remark(self, role: str, text: str) -> bool:
        if role.startswith("revised_"):
            return text.isdecimal() and text != "0"
        return role in self.cells.extras and len(text.split()) > 1 and is_prose(text)
