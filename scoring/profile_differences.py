"""How one rating profile differs from another, in sentences."""

from collections.abc import Iterator
from itertools import chain

from scoring.profile import SCALE_NAMES, Profile, Scale

SCREENING_LABELS = {
    "cbm_severity": "Monitoring is assumed feasible from severity",
    "cbm_occurrence": "Monitoring is assumed worthwhile from occurrence",
    "ft_severity": "Fixed-time work is assumed feasible from severity",
}
RANKING_LABELS = {"rpn": "RPN", "criticality": "criticality"}


def differences(old: Profile, new: Profile) -> Iterator[str]:
    for name in SCALE_NAMES:
        yield from _scale_differences(name, old.scale(name), new.scale(name))
    for was, band in zip(old.bands, new.bands, strict=True):
        if band != was:
            yield (
                f"The {band.name.label} band is {band.low:,} to {band.high:,}, "
                f"not {was.low:,} to {was.high:,}."
            )
    if new.action_threshold != old.action_threshold:
        yield f"The action threshold is {new.action_threshold:,}, not {old.action_threshold:,}."
    for key, label in SCREENING_LABELS.items():
        before, after = getattr(old.screening, key), getattr(new.screening, key)
        if after != before:
            yield f"{label} {after}, not {before}."
    yield from _matrix_differences(old, new)
    if new.rank_by != old.rank_by:
        now, formerly = RANKING_LABELS[new.rank_by], RANKING_LABELS[old.rank_by]
        yield f"Rows are ranked by {now}, not {formerly}."


def _scale_differences(name: str, old: Scale, new: Scale) -> Iterator[str]:
    if new.maximum != old.maximum:
        yield (
            f"The {name} scale has {new.maximum} ranks, not {old.maximum}. "
            "Ratings are not converted: check that each still means what the team intended."
        )
    elif reworded := [
        str(rank.value)
        for was, rank in zip(old.ranks, new.ranks, strict=True)
        if (rank.label, rank.criteria) != (was.label, was.criteria)
    ]:
        which = "every rank" if len(reworded) == new.maximum else f"rank {', '.join(reworded)}"
        yield f"The {name} scale has another label or criteria at {which}."
    if new.maximum == old.maximum and new.rates != old.rates:
        yield f"The {name} ranks stand for other failure rates."


def _matrix_differences(old: Profile, new: Profile) -> Iterator[str]:
    if (len(new.matrix), len(new.matrix[0])) != (len(old.matrix), len(old.matrix[0])):
        return  # The scales' lengths have said so already.
    pairs = zip(chain(*old.matrix), chain(*new.matrix), strict=True)
    if count := sum(was is not cell for was, cell in pairs):
        yield f"The criticality matrix differs in {count:,} cell{'s' * (count != 1)}."
