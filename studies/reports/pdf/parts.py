"""Cutting a section into parts small enough to set: Typst holds a whole document in memory."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from studies.reports.pdf.tables import Json, PrintedTable, fitted, words
from studies.reports.sections import Block, Chart, Facts, Heading, Paragraph, Table

PART_WEIGHT = 30_000
"""A cell weighs 1, and so does each run of this many characters:"""
CHARACTERS_PER_WEIGHT = 30
PROSE_CHARACTERS, LABEL_CHARACTERS = 120, 28


@dataclass
class Part:
    title: str | None
    """The section's, in its first part."""
    blocks: list[Json] = field(default_factory=list)
    weight: float = 0


def parts_of(
    title: str, blocks: Sequence[Block], picture: Callable[[dict[str, Any]], str]
) -> Iterator[Part]:
    """`picture` takes a chart's spec and names the file that it will be drawn in."""
    part = Part(title)
    for block in blocks:
        if isinstance(block, Table):
            table = PrintedTable(block)
            head = table.head()
            part.blocks.append(head | {"rows": []})
            for row in table.rows():
                if part.weight >= PART_WEIGHT:
                    yield part
                    part = Part(None, [head | {"rows": []}])
                part.blocks[-1]["rows"].append(row)
                part.weight += _weight([*row["cells"], *(text for _, text in row["notes"])])
        elif isinstance(block, Chart):
            last = part.blocks[-1] if part.blocks else {}
            if len(last.get("charts", ())) != 1:
                part.blocks.append({"kind": "charts", "charts": []})
            chart = {"title": _prose(block.title), "file": picture(block.spec)}
            part.blocks[-1]["charts"].append(chart)
        else:
            part.blocks.append(_text_block(block))
            part.weight += _weight([str(part.blocks[-1])])
    yield part


def _text_block(block: Heading | Paragraph | Facts) -> Json:
    if isinstance(block, Facts):
        filled = [(label, text) for label, value in block.items if (text := words(value))]
        items = [(fitted(label, LABEL_CHARACTERS)[0], _prose(text)) for label, text in filled]
        return {"kind": "facts", "items": items}
    kind = "heading" if isinstance(block, Heading) else "paragraph"
    return {"kind": kind, "text": _prose(block.text)}


def _prose(text: str) -> str:
    return fitted(text, PROSE_CHARACTERS)[0]


def _weight(texts: list[Any]) -> float:
    return len(texts) + sum(map(len, texts)) / CHARACTERS_PER_WEIGHT
