"""Which mechanisms a row's words point to. Only a suggestion: the engineer chooses."""

import re
from typing import NamedTuple

from rcm.techniques.terms import Mechanism
from studies.worksheet.fields import RowValues

STEMS = {
    Mechanism.WEARS: r"wear|worn|abra[sd]|ero[sd]|spall|pitt|scuff|scor(?:ed|ing)|wip(?:ed|ing)"
    r"|fret|cavitat|brinell|flut|indent|surface fatigue",
    Mechanism.CRACKS: r"crack|fractur|fatigue|break|broke|snap|ruptur|delaminat|blister",
    Mechanism.CORRODES: r"corro|rust|thinn",
    Mechanism.LEAKS: r"leak|weep|drip|seep|seal",
    Mechanism.BLOCKS: r"block|clog|plugg|foul|chok|blind|restrict",
    Mechanism.OVERHEATS: r"overheat|hot\b|heat\b|burn|thermal|temperature|seiz|overload",
    Mechanism.LOOSENS: r"loose|slack|relax|backlash",
    Mechanism.SHORTS: r"short(?:s\b|ed|ing|.circuit)|insulation|arc(?:s\b|ing)|flashover"
    r"|(?:earth|ground) fault",
    Mechanism.DEGRADES: r"degrad|oxidi[sz]|oxidat|contamina|viscosity|additive|varnish|moisture"
    r"|water|dirt|debris|solids|harden|aged\b|age?ing",
    Mechanism.RUNS_UNTRUE: r"misalign|(?:un|im|out of )balanc|bent|eccentric|uneven|deform"
    r"|distort|geometry",
    Mechanism.STICKS: r"stuck|stick|jam|drift|(?:not|fails? to) (?:trip|open|close|start)",
}
PATTERNS = {name: re.compile(rf"\b(?:{stems})\w*", re.IGNORECASE) for name, stems in STEMS.items()}


class Suggestion(NamedTuple):
    mechanism: Mechanism
    word: str


def suggested_mechanisms(row: RowValues) -> list[Suggestion]:
    """In the order of their words, the mode's before the cause's."""
    text = f"{row['failure_mode']}\n{row['failure_cause']}"
    found = [(match, name) for name, stems in PATTERNS.items() if (match := stems.search(text))]
    found.sort(key=lambda pair: pair[0].start())
    return [Suggestion(name, match[0].lower()) for match, name in found]
