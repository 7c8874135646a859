"""Severity against occurrence, with the number of rows in each cell."""

from collections.abc import Mapping

from scoring.profile import Profile
from scoring.terms import Approach, BandName, StudyKind
from studies.charts.theme import BAND_WASHES, Spec, chart


def zone_labels(kind: StudyKind) -> dict[Approach, str]:
    """Only a lubricant study acts on the approach. Elsewhere the zones just grade criticality."""
    if kind == StudyKind.LUBRICANT:
        return {approach: approach.label for approach in Approach}
    return dict(zip(Approach, ("Tolerable", "Moderate", "Serious", "Severe"), strict=True))


def matrix_chart(
    profile: Profile,
    kind: StudyKind,
    counts: Mapping[tuple[int, int], int],
) -> Spec:
    """`counts` go by (severity, occurrence). The zones are the profile's matrix."""
    zones = zone_labels(kind)
    cells = [
        {
            "Severity": severity,
            "Occurrence": occurrence,
            "Zone": zones[approach],
            "Rows": counts.get((severity, occurrence), 0),
        }
        for occurrence, line in enumerate(profile.matrix, start=1)
        for severity, approach in enumerate(line, start=1)
    ]
    colours = {"domain": [*zones.values()], "range": [BAND_WASHES[band] for band in BandName]}
    axis = {"labelAngle": 0, "ticks": False, "domain": False, "labelOverlap": True}
    return chart(
        f"Risk matrix of {sum(counts.values()):,} rows by severity and occurrence.",
        width=380,
        height=300,
        data={"values": cells},
        encoding={
            "x": {"field": "Severity", "type": "ordinal", "axis": axis},
            "y": {"field": "Occurrence", "type": "ordinal", "sort": "descending", "axis": axis},
            "tooltip": [{"field": name} for name in ("Severity", "Occurrence", "Zone", "Rows")],
        },
        layer=[
            {
                "mark": {"type": "rect", "stroke": "white"},
                "encoding": {"color": {"field": "Zone", "scale": colours, "title": None}},
            },
            {
                "transform": [{"filter": {"field": "Rows", "gt": 0}}],
                "mark": {"type": "text", "fontWeight": 700, "fontSize": 12},
                "encoding": {"text": {"field": "Rows", "type": "quantitative", "format": ","}},
            },
        ],
    )
