"""Decide what each column of a worksheet is."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from studies.importing.reading.outcome import quoted
from studies.importing.reading.spreadsheets.sheet import Sheet, Unreadable
from studies.importing.reading.tables.corrections import EXTRA, IGNORE, Corrections
from studies.importing.reading.tables.headings import OTHER, SURE, Meanings
from studies.importing.reading.tables.table import Column, best_matches
from studies.importing.reading.vocabulary import key
from studies.importing.reading.worksheets import neighbours, rating_columns
from studies.importing.reading.worksheets.evidence import STRONG, is_product, weigh
from studies.importing.reading.worksheets.known import (
    EFFECT,
    LEVELS,
    MODE,
    OWN,
    ROW_ID,
    ROW_NUMBER,
    SCALES,
    STATED_RPN,
)
from studies.importing.reading.worksheets.legends import legend_columns
from studies.importing.reading.worksheets.rating_columns import Roles
from studies.worksheet.fields import DERIVED, FIELDS, WRITTEN, Kind

ROW_ID_ROLE = "row_id"
ROLES = (*WRITTEN, STATED_RPN, EXTRA)
HIERARCHY = ("subsystem", "assembly", "item")
JOINED = (EFFECT, "recommended_action")
"""Fields that several columns may fill together."""


@dataclass
class Layout:
    roles: Roles
    """For every column, in file order: a written field, or one of the roles named above."""
    exported: bool = False
    """The sheet is our own export: flat, with every cell meant as it stands."""
    levels: list[Column] = field(default_factory=list)
    """Extra columns that are levels of the hierarchy, so that blanks in them continue."""
    doubts: list[tuple[Column, str]] = field(default_factory=list)

    def having(self, *roles: str) -> list[Column]:
        return [column for column, role in self.roles.items() if role in roles]


def lay_out(sheet: Sheet, columns: Sequence[Column], corrections: Corrections) -> Layout:
    corrected = corrections.on(columns)
    _refuse_double_use(corrected)
    exported = _is_exported(columns)
    layout = Layout(_own_roles(columns, corrected) if exported else dict(corrected), exported)
    if not (exported and layout.having(*SCALES)):
        legends = legend_columns(sheet, columns)
        layout.roles = dict.fromkeys(legends, IGNORE) | layout.roles
        _guess(layout, [c for c in columns if c not in layout.roles], corrections.unwanted(columns))
    unwanted = corrections.unwanted(columns)
    roles = {column: role for column, role in layout.roles.items() if role not in unwanted}
    layout.roles = {column: roles.get(column) or _unmatched(column) for column in columns}
    return layout


def _unmatched(column: Column) -> str:
    return EXTRA if column.heading.text or any(map(str.strip, column.cells)) else IGNORE


def _refuse_double_use(corrected: Roles) -> None:
    for role, count in Counter(corrected.values()).items():
        is_text = role in WRITTEN and WRITTEN[role].kind is Kind.TEXT
        if count > 1 and role not in (EXTRA, IGNORE) and not is_text:
            letters = " and ".join(c.letter for c, given in corrected.items() if given == role)
            raise Unreadable(f"The mapping gives {quoted(role)} to columns {letters}. Choose one.")


def _is_exported(columns: Sequence[Column]) -> bool:
    labels = {column.label for column in columns}
    return ROW_ID in labels and len(labels & {field.label for field in FIELDS}) >= 3


def _own_roles(columns: Sequence[Column], corrected: Roles) -> Roles:
    """The first column with one of our labels is that field; a second is the study's own."""
    names = {field.label: field.name for field in FIELDS} | {ROW_ID: ROW_ID_ROLE}
    names[ROW_NUMBER] = IGNORE
    roles = dict(corrected)
    for column in columns:
        name = names.pop(column.label, None)
        if name and column not in roles and (name == IGNORE or name not in corrected.values()):
            roles[column] = IGNORE if name in DERIVED and name != STATED_RPN else name
    return roles


def _guess(layout: Layout, columns: list[Column], unwanted: set[str]) -> None:
    roles, fixed = layout.roles, {*layout.roles.values(), *unwanted}
    scores = {column: weigh(column) for column in columns}
    neighbours.pass_over_numbering(scores)
    neighbours.settle_effect_levels(scores)
    rating_columns.settle_products(scores)
    marked = rating_columns.marked_revised(scores)
    # A level that a person has named still competes, as the other columns may move up or down.
    taken = fixed - set(HIERARCHY)
    guessed = best_matches({c: s for c, s in scores.items() if c not in marked}, taken, [OTHER])
    levels = {column: guessed.pop(column) for column, m in list(guessed.items()) if m in LEVELS}
    roles |= {column: meaning for column, meaning in guessed.items() if meaning != OTHER}
    roles |= _hierarchy(levels, fixed)
    rating_columns.add_revised(roles, scores, marked)
    rating_columns.drop_lone_letter(roles, scores)
    rating_columns.settle_rivals(roles, scores)
    rating_columns.check_stated_rpn(roles, scores)
    free = [column for column in columns if column not in roles]
    if unwanted.isdisjoint(SCALES):
        layout.doubts += rating_columns.complete_by_arithmetic(roles, free)
    layout.doubts += rating_columns.rivals(roles, scores)
    layout.doubts += rating_columns.revised_as_initial(roles, scores)
    _join_further_columns(roles, scores, fixed)
    _settle_derived(roles, columns)
    layout.levels = [c for c in columns if c not in roles and _names_level(scores[c])]


def _names_level(meanings: Meanings) -> bool:
    return any(meanings.get(level, 0) >= SURE for level in LEVELS)


def _hierarchy(levels: Roles, fixed: set[str]) -> Roles:
    """The lowest level is the item. A column with one of our own labels is that field."""
    ours = {c: name for c, name in levels.items() if key(c.label) == name and name in HIERARCHY}
    roles = {column: name for column, name in ours.items() if name not in fixed}
    places = [name for name in HIERARCHY if name not in fixed and name not in roles.values()]
    others = sorted((c for c in levels if c not in roles), key=lambda c: LEVELS.index(levels[c]))
    while others and places:
        column, place = others.pop(), places[-1]
        rank = LEVELS.index(levels[column])
        if "item" in roles.values() and levels[column] == "part":
            continue
        if place == "item" and rank < max(map(LEVELS.index, roles.values()), default=0):
            places.pop()  # "System" beside "Subsystem" is above it, so it is not the item
            continue
        if place == "assembly" and "subsystem" in places and not others and rank < 2:
            place = "subsystem"
        if place == "assembly" and "subsystem" in roles.values() and rank < 1:
            continue
        roles[column] = place
        places.remove(place)
    return roles


def _join_further_columns(roles: Roles, scores: dict[Column, Meanings], fixed: set[str]) -> None:
    for column, meanings in scores.items():
        best = max(meanings, key=meanings.__getitem__, default="")
        if column not in roles and best in JOINED and best not in fixed:
            is_effect = best == EFFECT and "effect" in key(column.heading.full)
            if meanings[best] >= STRONG or (is_effect and MODE in roles.values()):
                roles[column] = best


def _settle_derived(roles: Roles, guessed: list[Column]) -> None:
    """What we derive is computed afresh. A column that only shares such a name is kept."""
    factors = [column for column, role in roles.items() if role in SCALES[:2]]
    for column in guessed:
        role, own = roles.get(column), OWN.get(key(column.label))
        if role == "strategy":
            has_override = "strategy_override" in roles.values()
            roles[column] = IGNORE if has_override else "strategy_override"
        elif role == "criticality" and column.sample and not is_product(column, factors):
            del roles[column]
        elif (role in DERIVED and role != STATED_RPN) or (
            role is None and own and own.derived and not column.sample
        ):
            roles[column] = IGNORE
