"""Values made to fit a CMMS's fields: never a longer interval, and never a lost word."""

import math

from rcm.usage.units import DAYS_IN, Span
from scoring.terms import IntervalUnit


def whole_span(span: Span) -> Span | None:
    """The span in whole units: exactly if it can be, else shortened. None if under one unit.

    1.5 years are 18 months; 1.5 weeks become 10 days; 250.5 running hours become 250.
    """
    exact = [span]
    if span.unit == IntervalUnit.YEARS:
        exact.append(Span(span.value * 12, IntervalUnit.MONTHS))
    for value, unit in exact:
        if value >= 1 and _tidy(value).is_integer():
            return Span(round(value), unit)
    whole = math.floor(_tidy(span.value * DAYS_IN.get(span.unit, 1)))
    return Span(whole, span.basis) if whole else None


def _tidy(number: float) -> float:
    """Without the last digits, where 10/7 weeks would fall just short of 10 days."""
    return float(f"{number:.14g}")


def length_of(text: str) -> int:
    """SAP and Maximo both count UTF-16 units."""
    return len(text.encode("utf-16-le")) // 2


def shortened(text: str, length: int) -> str:
    """One line that fits, ending at a word where one ends in its second half."""
    line = " ".join(text.split())
    if length_of(line) <= length:
        return line
    kept = line.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
    end = line.rfind(" ", length // 2, len(kept) + 1)
    return kept[:end] if end > 0 else kept
