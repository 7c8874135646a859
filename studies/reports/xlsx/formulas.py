"""The live formulas of the worksheet. Each is blank while a rating is missing."""

from collections.abc import Mapping

from scoring.profile import SCALE_NAMES, Profile


def formulas(letters: Mapping[str, str], profile: Profile) -> dict[str, str]:
    """By field name, given each field's column letter. `#` stands for the line number."""
    cell = {name: f"{letter}#" for name, letter in letters.items()}
    first = [cell[name] for name in SCALE_NAMES]
    again = [cell[f"revised_{name}"] for name in SCALE_NAMES]
    # A rating that was not revised keeps its first value.
    pairs = list(zip(first, again, strict=True))
    latest = "*".join(f"IF(COUNT({new}),{new},{old})" for old, new in pairs)
    known = "*".join(f"COUNT({old},{new})" for old, new in pairs)
    *lower, top = profile.bands
    band = f'"{top.name.label}"'
    for each in reversed(lower):
        band = f'IF({cell["rpn"]}<={each.high},"{each.name.label}",{band})'
    return {
        "rpn": _product(first),
        "criticality": _product(first[:2]),
        "rpn_category": f'IF({cell["rpn"]}="","",{band})',
        "revised_rpn": f'IF(COUNT({",".join(again)})*{known}>0,{latest},"")',
    }


def _product(cells: list[str]) -> str:
    return f'IF(COUNT({",".join(cells)})={len(cells)},{"*".join(cells)},"")'
