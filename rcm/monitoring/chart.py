"""Criticality against best detection ability. A mode under the stepped line is weak."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil

from rcm.monitoring.ability import DEMANDING_CRITICALITY, DetectionAbility, required_ability
from rcm.monitoring.modes import Mode
from studies.charts.theme import QUIET, Spec, chart, short_label

# Teal and violet, since green to red means risk.
VERDICTS = {"Seen well enough": "#0b8585", "Weak": "#7048a8"}
MOST_LABELS = 14


def ability_chart(modes: Sequence[Mode]) -> Spec | None:
    at_point = defaultdict(list)
    for mode in modes:
        if mode.criticality and mode.best_ability:
            at_point[int(mode.best_ability), mode.criticality].append(mode)
    if not at_point:
        return None
    points = [
        {
            "Criticality": criticality,
            "Best ability": ability,
            "Modes": short_label("; ".join(mode.failure_mode for mode in there), 200),
            "verdict": "Weak" if there[0].weak else "Seen well enough",
            "label": short_label(there[0].failure_mode, 20)
            if len(there) == 1
            else f"{len(there):,} modes",
            # Neighbours take turns above and below their points.
            "label_at": ability + (-0.3 if there[0].weak or not place % 2 else 0.3),
        }
        for place, ((ability, criticality), there) in enumerate(sorted(at_point.items()))
    ]
    right = round(max(DEMANDING_CRITICALITY, *(point[1] for point in at_point)) * 1.15)
    # The step stands between two criticalities, so that no point lies on it.
    line = [
        {"Criticality": at, "Best ability": int(required_ability(ceil(at)))}
        for at in (0, DEMANDING_CRITICALITY - 0.5, right)
    ]
    verdict = {"field": "verdict", "type": "nominal", "title": None}
    known = {"domain": list(VERDICTS)}
    layers: list[Spec] = [
        {
            "data": {"values": line},
            "mark": {
                "type": "line",
                "interpolate": "step-after",
                "color": QUIET,
                "strokeDash": [5, 3],
            },
        },
        {
            "mark": {"type": "point", "filled": True, "size": 110, "opacity": 1},
            "encoding": {
                "color": verdict | {"scale": known | {"range": list(VERDICTS.values())}},
                "shape": verdict | {"scale": known | {"range": ["circle", "triangle-down"]}},
                "tooltip": [{"field": name} for name in ("Modes", "Criticality", "Best ability")],
            },
        },
    ]
    if len(points) <= MOST_LABELS:
        labels = {"text": {"field": "label"}, "y": {"field": "label_at", "type": "quantitative"}}
        layers.append({"mark": "text", "encoding": labels})
    weak = sum(mode.weak for mode in modes)
    return chart(
        f"Criticality against best detection ability. Modes under the required ability: {weak:,}.",
        width=400,
        height=210,
        data={"values": points},
        encoding={
            "x": {
                "field": "Criticality",
                "type": "quantitative",
                "scale": {"domain": [0, right], "nice": False},
            },
            "y": {
                "field": "Best ability",
                "type": "quantitative",
                "title": "Best ability (higher is better)",
                "scale": {"domain": [0.5, 5.5], "nice": False, "zero": False},
                "axis": {"values": list(map(int, DetectionAbility)), "format": "d"},
            },
        },
        layer=layers,
    )
