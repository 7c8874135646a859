"""The kinds of file that come in through the preview page, and what their columns can mean."""

from dataclasses import dataclass

from studies.worksheet.fields import BY_NAME, WRITTEN


@dataclass(frozen=True)
class Layout:
    name: str
    noun: str
    """What one line becomes."""
    fields: dict[str, str]
    """The label of each thing that a column can be mapped to."""


_STATED = {"rpn": "RPN, as a check"}
WORKSHEET = Layout(
    "worksheet",
    "row",
    {
        name: _STATED.get(name, field.label)
        for name, field in BY_NAME.items()
        if name in WRITTEN or name in _STATED
    }
    | {"extra": "Keep as extra column"},
)
ASSET_REGISTER = Layout(
    "assets",
    "asset",
    {
        "tag": "Tag",
        "name": "Name",
        "parent": "Parent's tag",
        "asset_class": "Class",
        "operating_context": "Operating context",
        "cmms_id": "CMMS id",
    },
)

LAYOUTS = {layout.name: layout for layout in (WORKSHEET, ASSET_REGISTER)}


def register(layout: Layout) -> None:
    LAYOUTS[layout.name] = layout
