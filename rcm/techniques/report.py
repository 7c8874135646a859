from rcm.techniques.terms import Mechanism
from studies.reports.sections import Block, Column, Section, Table
from studies.revisions.content import StudyContent

COLUMNS = (
    Column("No.", 6),
    Column("Item", 20),
    Column("Failure mode", 30),
    Column("Mechanism", 14),
    Column("Primary technique", 26),
    Column("Supplementary", 30),
    Column("Reasoning", 56),
)


def blocks(content: StudyContent) -> list[Block]:
    choices = {record["row_id"]: record for record in content.records.get("technique choice", [])}
    lines = []
    for number, row in enumerate(content.rows, 1):
        if row["not_applicable"] or not (choice := choices.get(row["id"])):
            continue
        primary = choice["primary"]
        if row["technique"].strip().lower() not in ("", primary.lower()):
            primary = f"{primary} (the worksheet has {row['technique']})".strip()
        mechanism = Mechanism(choice["mechanism"]).label if choice["mechanism"] else ""
        others = "; ".join(choice["supplementary"])
        lines.append(
            (
                number,
                row["item"],
                row["failure_mode"],
                mechanism,
                primary,
                others,
                choice["reasoning"],
            )
        )
    return [Table(COLUMNS, lines)] if lines else []


SECTION = Section(62, "Technique choices", blocks)
