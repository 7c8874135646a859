"""What is amiss with a task as it is worded. None of it blocks a gate."""

import re
from typing import NamedTuple

from rcm.plan.tasks import is_replacement
from studies.worksheet.fields import RowValues

NAME_LENGTH = 72
REFERENCE = re.compile(
    r"\b(?:ISO|IEC|IEEE|API|ASTM|ASME|DIN|EN|BS|NEMA|SAE)[ -]?[A-Z]{0,2} ?\d[\d.:-]*"
    r"|(?i:\b(?:section|table|page|clause|part|rev(?:ision)?|drawing|procedure) \d[\d.-]*)"
    r"|\b[A-Z]+-\d+"
)
"""The number of a standard, a page or a tag is no limit."""
CLEANLINESS_CODE = re.compile(r"\d+/\d+/\d+")
FIGURE = re.compile(r"\d|\b(?:zero|one|two|three|twice|half|double)\b", re.IGNORECASE)


class Caution(NamedTuple):
    code: str
    field: str
    message: str


def is_measurable(limits: str) -> bool:
    return bool(CLEANLINESS_CODE.search(limits) or FIGURE.search(REFERENCE.sub("", limits)))


def task_cautions(row: RowValues) -> list[Caution]:
    name, limits, found = row["task_name"], row["acceptable_limits"], []
    if len(name) > NAME_LENGTH:
        message = f"{len(name):,} characters: a CMMS may cut it short past {NAME_LENGTH}."
        found.append(Caution("long_task_name", "task_name", message))
    if limits.strip() and not is_measurable(limits):
        message = "Nothing here can be measured. Give a figure with its unit, and its basis."
        found.append(Caution("unmeasurable_limits", "acceptable_limits", message))
    if is_replacement(name) and not row["material"].strip():
        message = "A replacement needs its material before it goes to the CMMS."
        found.append(Caution("replacement_without_material", "material", message))
    return found
