"""The colours of every report. The bands' are those of the pages."""

from scoring.terms import BandName

INK, MUTED, RULE, ACCENT, SHADE = "#1f2937", "#5b6675", "#cfd6df", "#1f3a5f", "#eef2f7"

BANDS = {
    BandName.LOW: ("#d8f0dd", "#14532d"),
    BandName.MEDIUM: ("#fdf0bd", "#6b4e00"),
    BandName.HIGH: ("#fcd0a6", "#7c2d12"),
    BandName.CRITICAL: ("#c92a2a", "#ffffff"),
}
"""The fill, and the text on it."""
