"""Tell the initial ratings from the revised ones, and find the stated RPN."""

from collections.abc import Iterator, Mapping

from studies.importing.reading.outcome import quoted
from studies.importing.reading.tables.headings import SURE, Meanings
from studies.importing.reading.tables.table import Column, best_matches
from studies.importing.reading.vocabulary import key, mentions, words
from studies.importing.reading.worksheets.evidence import (
    RATED,
    STRONG,
    is_any_product,
    is_marked_revised,
    is_product,
)
from studies.importing.reading.worksheets.known import OWN, SCALES, STATED_RPN, worksheet_headings

Roles = dict[Column, str]
Scores = Mapping[Column, Meanings]


def settle_products(scores: Scores) -> None:
    """ "C" or "R" may be a rating or the product of ratings. Arithmetic tells."""
    rated = [column for column, found in scores.items() if not found.keys().isdisjoint(SCALES)]
    for column in rated:
        if STATED_RPN in scores[column]:
            others = [other for other in rated if other is not column]
            for meaning in SCALES if is_any_product(column, others) else [STATED_RPN]:
                scores[column].pop(meaning, None)


def marked_revised(scores: Scores) -> set[Column]:
    """Columns whose heading says "after". With no "before" to go with, the word means nothing."""
    rated = {c: max(found, key=found.__getitem__) for c, found in scores.items() if found}
    rated = {column: meaning for column, meaning in rated.items() if meaning in RATED}
    marked = {column for column in rated if is_marked_revised(column)}
    initial = {meaning for column, meaning in rated.items() if column not in marked}
    last_initial = max(
        (c.index for c in rated if c not in marked and rated[c] in SCALES), default=-1
    )
    has_pair = any(rated[column] in initial for column in marked)
    for column in sorted(marked, key=lambda column: column.index):
        is_ours = key(column.heading.text) in OWN and key(column.heading.text).startswith("revised")
        if not (rated[column] in initial or is_ours or (has_pair and column.index > last_initial)):
            marked.remove(column)
            initial.add(rated[column])
    return marked


def add_revised(roles: Roles, scores: Scores, marked: set[Column]) -> None:
    free = {
        column: {m: score for m, score in found.items() if m in RATED}
        for column, found in scores.items()
        if column not in roles and found and max(found, key=found.__getitem__) in RATED
    }
    taken = [role.removeprefix("revised_") for role in roles.values() if "revised_" in role]
    said = best_matches({c: found for c, found in free.items() if c in marked}, taken)
    rest = {c: found for c, found in free.items() if c not in marked and _may_repeat(c, found)}
    repeated = best_matches(rest, [*taken, *said.values()])
    if _is_second_set(repeated, roles, scores, others=len(said)):
        _swap_into_order(repeated, roles, scores)
        said |= repeated
    roles.update({column: f"revised_{meaning}" for column, meaning in said.items()})


def _may_repeat(column: Column, found: Meanings) -> bool:
    return not column.sample or (max(found.values()) >= SURE - 10 and _holds_numbers(column))


def _holds_numbers(column: Column) -> bool:
    return column.share(lambda cell: cell[0].isdigit()) >= 0.5


def _is_second_set(repeated: Roles, roles: Roles, scores: Scores, others: int) -> bool:
    """A second set stands apart from the first, unlike "Safety severity" and "Cost severity"."""
    first = {role: column for column, role in roles.items() if column in scores}
    pairs = [sorted((c.index, first[m].index)) for c, m in repeated.items() if m in first]
    scales = [m for m in repeated.values() if m in SCALES]
    if not pairs or not scales:
        return False
    initial = [c.index for c, role in roles.items() if role in SCALES and role not in scales]
    end = max([left for left, _ in pairs] + initial)
    start = min(right for _, right in pairs)
    between = {role for column, role in roles.items() if end < column.index < start}
    apart = not between.isdisjoint((STATED_RPN, "recommended_action"))
    return start > end and (len(scales) + others > 1 or apart)


def _swap_into_order(repeated: Roles, roles: Roles, scores: Scores) -> None:
    """The plainer heading may be the later one, as with "S" and then "Severity"."""
    first = {role: column for column, role in roles.items() if column in scores}
    for column, meaning in list(repeated.items()):
        if meaning in first and column.index < first[meaning].index:
            roles[column] = roles.pop(first[meaning])
            repeated[first[meaning]] = repeated.pop(column)


def check_stated_rpn(roles: Roles, scores: Scores) -> None:
    """A column headed only "Risk" or "Criticality" is the stated RPN if its numbers say so."""
    factors = [column for column, role in roles.items() if role in SCALES]
    for column in [c for c, role in roles.items() if role == STATED_RPN and c in scores]:
        if scores[column][STATED_RPN] < STRONG and not is_product(column, factors):
            del roles[column]
    if STATED_RPN not in roles.values():
        offered = (c for c, found in scores.items() if STATED_RPN in found)
        free = (c for c in offered if roles.get(c, "criticality") == "criticality")
        if found := next((column for column in free if is_product(column, factors)), None):
            roles[found] = STATED_RPN


def complete_by_arithmetic(roles: Roles, free: list[Column]) -> Iterator[tuple[Column, str]]:
    """With two ratings and the RPN known, the third is the column that makes the product right."""
    known = [column for column, role in roles.items() if role in SCALES]
    stated = [column for column, role in roles.items() if role == STATED_RPN]
    missing = [scale for scale in SCALES if scale not in roles.values()]
    if len(missing) != 1 or not stated or is_product(stated[0], known):
        return
    for column in free:
        if column.is_numeric and is_product(stated[0], [*known, column]):
            roles[column] = missing[0]
            yield (
                column,
                f"{quoted(column.label)} was read as {missing[0]}: it gives the stated RPN.",
            )
            return


def settle_rivals(roles: Roles, scores: Scores) -> None:
    """Of several severities, the one that gives the stated RPN counts, or else the overall one."""
    stated = [column for column, role in roles.items() if role == STATED_RPN]
    products = stated or [c for c, found in scores.items() if STATED_RPN in found]
    for holder, scale in [(c, role) for c, role in roles.items() if role in SCALES and c in scores]:
        others = [c for c, role in roles.items() if role in SCALES and c is not holder]
        free = [c for c in scores if c not in roles and c.is_numeric and _claims(c, scale, scores)]
        claimants = [holder, *free]
        proved = (c for c in claimants if any(is_product(p, [*others, c]) for p in products))
        overall = (c for c in claimants if mentions(c.heading.text, "overall"))
        roles[next(proved, None) or next(overall, holder)] = roles.pop(holder)


def _claims(column: Column, scale: str, scores: Scores) -> bool:
    texts = (column.heading.caption, *words(column.heading.text))
    named = (worksheet_headings().meanings(text).get(scale, 0) >= STRONG for text in texts)
    return scale in scores[column] or (any(named) and not is_marked_revised(column))


def drop_lone_letter(roles: Roles, scores: Scores) -> None:
    """With no other rating beside it, "F" is more likely a reference than a frequency."""
    rated = [column for column, role in roles.items() if role in RATED]
    filled = [key(column.heading.text) for column in rated if column.sample]
    is_lettered = all(len(key(column.heading.text)) <= 2 and column in scores for column in rated)
    if is_lettered and len(filled) == 1 and filled[0] not in "sod":
        for column in rated:
            del roles[column]


def revised_as_initial(roles: Roles, scores: Scores) -> Iterator[tuple[Column, str]]:
    rated = (column for column, role in roles.items() if role in SCALES and column in scores)
    marked = [column for column in rated if mentions(column.heading.text, "revised")]
    if len(marked) > 1:
        message = "These ratings seem to be those after the actions, but no others were found"
        yield marked[0], f"{message}, so they were read as the initial ones."


def rivals(roles: Roles, scores: Scores) -> Iterator[tuple[Column, str]]:
    """Columns of numbers that had a fair claim to a rating which another column got."""
    holders = {role: column for column, role in roles.items() if role in SCALES}
    for column, found in scores.items():
        claims = [
            s for s in holders if found.get(s, 0) >= scores.get(holders[s], {}).get(s, 200) - 20
        ]
        if column not in roles and claims and column.is_numeric:
            yield (
                column,
                f"{quoted(column.label)} could also be the {claims[0]}. Column "
                f"{holders[claims[0]].letter} was used, and this one kept as an extra column.",
            )
