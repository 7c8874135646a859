from collections.abc import Iterator

from rcm.intervals.chart import pf_chart
from rcm.intervals.ledger import Entry, Ledger
from rcm.intervals.sampling import Component, components_of
from rcm.usage.selectors import usage_in
from studies.charts.theme import short_label
from studies.reports import sections
from studies.reports.sections import Block, Cell, Chart, Column, Heading, Paragraph, Section, Table
from studies.revisions.content import StudyContent

MOST_CURVES = 12
CALCULATION_COLUMNS = (
    Column("No.", 6),
    Column("Item", 18),
    Column("Failure mode", 28),
    Column("Method", 18),
    Column("Calculated", 13),
    Column("On the row", 13),
    Column("Arithmetic", 56),
    Column("Remarks", 36),
)
ROUND_COLUMNS = (
    Column("Asset", 14),
    Column("Item", 22),
    Column("Every", 14),
    Column("Tests", 48),
    Column("Covers rows", 14),
    Column("On the rows", 12),
    Column("Arithmetic", 56),
)


def blocks(content: StudyContent) -> list[Block]:
    records, numbers = content.records, sections.row_numbers(content)
    ledger = Ledger(
        records.get("interval calculation", []),
        records.get("round placement", []),
        usage_in(content),
    )
    entries = ledger.entries(row for row in content.rows if not row["not_applicable"])
    components = components_of(content.rows, ledger, content.study["asset"] or "")
    found: list[Block] = []
    if entries:
        found.append(Table(CALCULATION_COLUMNS, [_line(entry, numbers) for entry in entries]))
    # A component with one test has no round to speak of, unless someone has planned one.
    planned = [c for c in components if len(c.tests) > 1 or c.rows[0] in ledger.placements]
    if lines := [line for component in planned for line in _round_lines(component, numbers)]:
        found += [Heading("Sampling rounds"), Table(ROUND_COLUMNS, lines)]
    curves = [(e.row, e.calculation) for e in entries if e.calculation and e.calculation.pf]
    for row, calculation in curves[:MOST_CURVES]:
        title = f"P-F curve of row {numbers[row['id']]}: {short_label(row['failure_mode'], 40)}"
        found.append(Chart(title, pf_chart(calculation) or {}))
    if len(curves) > MOST_CURVES:
        found.append(Paragraph(f"Only the first {MOST_CURVES} P-F curves are drawn."))
    return found


def _line(entry: Entry, numbers: dict[int, int]) -> list[Cell]:
    row, result = entry.row, entry.calculation
    return [
        *(numbers[row["id"]], row["item"], row["failure_mode"], entry.method.label),
        *(str(result.calculated if result else ""), str(entry.held or "")),
        "\n".join(result.steps if result else []),
        " ".join([entry.standing, *(result.warnings if result else [])]).strip(),
    ]


def _round_lines(component: Component, numbers: dict[int, int]) -> Iterator[list[Cell]]:
    for index, (every, tests) in enumerate(component.rounds):
        covered = sorted(numbers[row["id"]] for test in tests for row in test.rows)
        yield [
            *(component.asset, component.item, str(every)),
            "\n".join(f"{test.technique} (needs {test.needs})" for test in tests),
            ", ".join(map(str, covered)),
            "Yes" if component.accepted else "No, proposed",
            "" if index else "\n".join(component.steps),
        ]


SECTION = Section(63, "Intervals", blocks)
