"""The rating profiles that every installation starts with, each published as version 1.

A published version never changes, and a test pins these: to improve one, ship it under a new slug.
"""

import tomllib
from importlib.resources import files
from typing import Any

from scoring.profile import Profile
from scoring.terms import Approach, BandName

DEFAULT_SLUG = "standard-10"

_SCALES = tomllib.loads(files("scoring").joinpath("shipped_scales.toml").read_text("utf-8"))
_RANK_PARTS = ("value", "label", "criteria", "failures_per_year")

# After ASTM D7874. One line for each occurrence, one column for each severity.
_MATRIX = """
    tolerable  tolerable  inspect  inspect        test
    tolerable  inspect    inspect  test           test
    inspect    inspect    test     test           test
    inspect    test       test     test           modify_design
    test       test       test     modify_design  modify_design
"""


def _matrix(ranks_per_cell: int) -> list[list[Approach]]:
    """On a 10-point scale, ranks 1 and 2 share the first cell, 3 and 4 the second, and so on."""
    return [
        [Approach(cell) for cell in line.split() for _ in range(ranks_per_cell)]
        for line in _MATRIX.strip().splitlines()
        for _ in range(ranks_per_cell)
    ]


def _bands(*limits: tuple[int, int]) -> list[dict[str, Any]]:
    return [
        {"name": name, "low": low, "high": high}
        for name, (low, high) in zip(BandName, limits, strict=True)
    ]


_TEN_POINT = {
    "bands": _bands((1, 49), (50, 99), (100, 199), (200, 1000)),
    "action_threshold": 100,
    "matrix": _matrix(ranks_per_cell=2),
    "screening": {"cbm_severity": 4, "cbm_occurrence": 3, "ft_severity": 6},
    "rank_by": "rpn",
}
_FIVE_POINT = {
    "bands": _bands((1, 11), (12, 24), (25, 47), (48, 125)),
    "action_threshold": 25,
    "matrix": _matrix(ranks_per_cell=1),
    "screening": {"cbm_severity": 2, "cbm_occurrence": 2, "ft_severity": 3},
    "rank_by": "rpn",
}


def _profile(slug: str, name: str, description: str, limits: dict[str, Any]) -> Profile:
    scales = {
        scale: [
            dict(zip(_RANK_PARTS, (value, *rank), strict=False))
            for value, rank in enumerate(ranks, start=1)
        ]
        for scale, ranks in _SCALES[slug].items()
    }
    return Profile.from_json(
        {"slug": slug, "name": name, "description": description, "scales": scales, **limits}
    )


SHIPPED: dict[str, Profile] = {
    profile.slug: profile
    for profile in (
        _profile(
            "standard-10",
            "Standard 10-point",
            "For plant and equipment. Ten ranks on each scale, so RPNs run from 1 to 1,000.",
            _TEN_POINT,
        ),
        _profile(
            "process-10",
            "Process 10-point",
            "For manufacturing and assembly, after SAE J1739. Occurrence counts faulty parts.",
            _TEN_POINT,
        ),
        _profile(
            "standard-5",
            "Standard 5-point",
            "For quick studies, or where evidence is too thin for ten ranks. RPNs run to 125.",
            _FIVE_POINT,
        ),
        _profile(
            "lubricant-5",
            "Lubricant 5-point",
            "For choosing oil tests, after ASTM D7874. Ranks by criticality, not by RPN.",
            _FIVE_POINT | {"rank_by": "criticality"},
        ),
    )
}
