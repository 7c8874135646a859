"""MIL-STD-1629A item criticality of a study's rows."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from scoring.criticality_1629a import FIGURES, Mode, item_criticality
from scoring.terms import SeverityClass
from studies.study.models import Study
from studies.worksheet.fields import RowValues
from studies.worksheet.selectors import applicable_rows

ITEM = ("asset_tag", "subsystem", "assembly", "item")
CLASSES = (*SeverityClass.labels(), None)


def quantified_rows(study: Study) -> Iterable[RowValues]:
    rows = applicable_rows(study).exclude(**dict.fromkeys(FIGURES))
    return rows.values("id", *ITEM, *Mode._fields, "mode_criticality")


def items_of(rows: Iterable[RowValues]) -> list[dict[str, Any]]:
    """By criticality in class I, then in class II, and so on. Classes are never added up."""
    grouped = defaultdict(list)
    for row in rows:
        if any(row[name] is not None for name in FIGURES):
            grouped[tuple(row[name] for name in ITEM)].append(row)
    items = [_item(members) for members in grouped.values()]
    return sorted(items, key=lambda item: [-(value or 0) for value in item["criticality"].values()])


def _item(rows: list[RowValues]) -> dict[str, Any]:
    found = item_criticality([Mode(*(row[name] for name in Mode._fields)) for row in rows])
    return {name: rows[0][name] for name in ITEM} | {
        "criticality": {name or "unclassified": found.by_class.get(name) for name in CLASSES},
        "ratio_sum": found.ratio_sum,
        "warnings": found.warnings,
        "modes": rows,
    }


def item_label(item: RowValues) -> str:
    return " › ".join(item[name] for name in ITEM if item[name]) or "Rows with no item"
