"""Action Priority (AIAG-VDA 2019), for 10-point scales. The table is from secondary sources."""

from scoring.terms import ActionPriority

# The lowest rating of each line, column and letter of the table.
_SEVERITY_FROM = (9, 7, 4, 2, 1)
_OCCURRENCE_FROM = (8, 6, 4, 2, 1)
_DETECTION_FROM = (7, 5, 2, 1)

_TABLE = (
    # O 8-10   6-7     4-5     2-3     1
    ("HHHH", "HHHH", "HHHM", "HMLL", "LLLL"),  # S 9-10
    ("HHHH", "HHHM", "HMMM", "MMLL", "LLLL"),  # S 7-8
    ("HHMM", "MMML", "MLLL", "LLLL", "LLLL"),  # S 4-6
    ("MMLL", "LLLL", "LLLL", "LLLL", "LLLL"),  # S 2-3
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),  # S 1
)


def action_priority(severity: int, occurrence: int, detection: int) -> ActionPriority:
    letters = _TABLE[_group(severity, _SEVERITY_FROM)][_group(occurrence, _OCCURRENCE_FROM)]
    return ActionPriority(letters[_group(detection, _DETECTION_FROM)])


def _group(rating: int, lowest_ratings: tuple[int, ...]) -> int:
    if not 1 <= rating <= 10:
        raise ValueError(f"Action Priority needs ratings from 1 to 10, not {rating}.")
    return sum(rating < lowest for lowest in lowest_ratings)
