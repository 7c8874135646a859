from collections.abc import Iterator, Mapping
from datetime import date

from rcm.monitoring.chart import ability_chart
from rcm.monitoring.modes import Mode
from rcm.monitoring.programme import Programme
from rcm.monitoring.selectors import programme_in
from rcm.monitoring.wording import best_tests, needing_decisions, set_lines, set_notes
from scoring.terms import StudyKind
from studies.reports.sections import (
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Heading,
    Paragraph,
    Section,
    Table,
    row_numbers,
)
from studies.revisions.content import StudyContent

DIRECTION = (
    "Detection ability runs from 1 (very unlikely to see the mode) to 5 (almost certain). Higher "
    "is better, which is the reverse of the detection rating. A test's score is criticality × "
    "ability: a high score marks a good test, and is not a risk."
)
NAMED = (Column("No.", 6), Column("Failure mode", 34))
ABILITIES = (Column("Best ability", 9), Column("Ability needed", 9))
MODES = (
    *(*NAMED, Column("Criticality", 11), Column("Rank", 7), Column("Approach", 20)),
    *(Column("Matrix, if it differs", 20), Column("Best tests", 55), *ABILITIES),
    *(Column("Test score", 8), Column("Weak", 7)),
)
DECISIONS = (
    *(*NAMED, *ABILITIES, Column("Decision", 30), Column("Note", 55)),
    *(Column("By", 16), Column("On", 12)),
)
SETS = (Column("Technique", 40), Column("Cost", 10), Column("Best ability"), Column("Good enough"))
LOCATIONS = (Column("Location", 40), Column("Total ability", 12), Column("Modes seen", 12))
COVERAGE = (Column("Aspect", 16), Column("Chosen tests", 70), Column("Alarm limit", 12))
OPTIONS = (
    *(*NAMED, Column("Technique", 40), Column("Location", 20), Column("Ability", 8)),
    *(Column("Test score", 8), Column("Best", 7)),
)


def blocks(content: StudyContent) -> list[Block]:
    is_lubricant = content.study["kind"] == StudyKind.LUBRICANT
    if not (is_lubricant or content.records.get("monitoring option")):
        return []
    programme, numbers = programme_in(content), row_numbers(content)
    modes = [mode for mode in programme.ranked_modes if is_lubricant or mode.options]
    if not modes:
        return []
    threshold, review = content.study["criticality_threshold"], content.study["review_date"]
    facts: list[tuple[str, Cell]] = [
        (
            "Approach chosen by",
            f"Criticality of {threshold} or more" if threshold else "The matrix",
        ),
        ("Recommended location", programme.preferred_location),
        ("As good in total ability", ", ".join(programme.tied_locations)),
        ("Review date", date.fromisoformat(review) if review else "Not set"),
    ]
    lines = [[numbers[mode.row], *_mode_cells(mode)] for mode in modes]
    found: list[Block] = [Paragraph(DIRECTION), Facts(facts), Table(MODES, lines)]
    if spec := ability_chart(modes):
        found.append(Chart("Criticality and best ability", spec))
    if weak := needing_decisions(programme, content.study["kind"]):
        decided = [[numbers[mode.row], *_decision_cells(mode)] for mode in weak]
        found += [Heading("Weak and untested modes"), Table(DECISIONS, decided)]
    if programme.techniques:
        found += _tests(programme, numbers)
    return found


def _mode_cells(mode: Mode) -> list[Cell]:
    overruled = mode.approach_by_matrix if mode.rules_disagree else None
    return [
        *(mode.failure_mode, mode.criticality, mode.criticality_rank),
        mode.approach.label if mode.approach else "Not rated",
        overruled.label if overruled else None,
        "\n".join(f"{technique} at {places}" for technique, places in best_tests(mode)),
        *(_abilities(mode) if mode.options else (None, None)),
        *(mode.best_score, "Weak" if mode.weak else None),
    ]


def _abilities(mode: Mode) -> list[Cell]:
    return [each.value if each else None for each in (mode.best_ability, mode.required_ability)]


def _decision_cells(mode: Mode) -> list[Cell]:
    cells: list[Cell] = ["Not decided", None, None, None]
    if made := mode.decision:
        cells = [made.remedy.label, made.note, made.decided_by, made.decided_on]
    return [mode.failure_mode, *_abilities(mode), *cells]


def _tests(programme: Programme, numbers: Mapping[int, int]) -> Iterator[Block]:
    yield Heading("Cheapest sets of tests")
    yield from map(Paragraph, set_notes(programme))
    sets: list[list[Cell]] = [
        [technique.technique, technique.cost, *("Yes" if held else None for held in in_sets)]
        for technique, *in_sets in set_lines(programme)
    ]
    sets.append(
        ["Total cost", None, programme.cheapest_best.cost, programme.cheapest_adequate.cost]
    )
    yield Table(SETS, sets)
    yield Heading("Sampling locations")
    yield Table(
        LOCATIONS, [(e.location, e.total_ability, e.modes_seen) for e in programme.locations]
    )
    yield Heading("What the chosen tests watch")
    watched = [
        (
            each.aspect.label,
            ", ".join(each.techniques) or "No test",
            "Set" if each.has_alarm_limit else "None",
        )
        for each in programme.coverage
    ]
    yield Table(COVERAGE, watched)
    yield Heading("All monitoring options")
    options: list[list[Cell]] = [
        [
            *(numbers[mode.row], mode.failure_mode, option.technique, option.location),
            *(option.ability.value, option.score, "Best" if option.best else None),
        ]
        for mode in programme.ranked_modes
        for option in mode.options
    ]
    yield Table(OPTIONS, options)


SECTION = Section(55, "Test selection", blocks)
