"""The risk priority number, criticality and the RPN bands. A missing rating gives None, never 0."""

from scoring.profile import Profile
from scoring.terms import BandName


class RatingOffScale(ValueError):
    """A rating that its scale does not have. It is refused, never clamped."""


def check_ratings(profile: Profile, **ratings: int | None) -> None:
    for name, rating in ratings.items():
        scale = profile.scale(name)
        if rating is not None and rating not in scale:
            raise RatingOffScale(
                f"{name.capitalize()} {rating} is off the scale, which runs from 1 to "
                f"{scale.maximum}."
            )


def rpn(severity: int | None, occurrence: int | None, detection: int | None) -> int | None:
    """RPN = severity × occurrence × detection."""
    if severity is None or occurrence is None or detection is None:
        return None
    return severity * occurrence * detection


def criticality(severity: int | None, occurrence: int | None) -> int | None:
    """Criticality = severity × occurrence."""
    if severity is None or occurrence is None:
        return None
    return severity * occurrence


def band_of(risk_priority_number: int, profile: Profile) -> BandName:
    for band in profile.bands:
        if band.low <= risk_priority_number <= band.high:
            return band.name
    raise ValueError(f"No band of {profile.name} holds an RPN of {risk_priority_number}.")
