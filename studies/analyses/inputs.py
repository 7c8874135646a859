"""What a run reads of a study, and the fingerprint that tells whether that has changed."""

import hashlib
from collections.abc import Iterable

import numpy as np
from django.db import connection
from django.db.models import Case, F, Value, When
from django.db.models.functions import Coalesce

from scoring.grey import Integers
from scoring.profile import SCALE_NAMES, Profile
from studies.analyses.models import Basis
from studies.worksheet.fields import RowValues
from studies.worksheet.models import APPLICABLE, Row

MISSING, NOT_APPLICABLE = 0, -1
"""In place of a rating."""


def _columns(factor: str, basis: str) -> list[str]:
    """Where a rating is looked for, in order."""
    return [f"revised_{factor}", factor] if basis == Basis.CURRENT else [factor]


def read_ratings(study_id: int, basis: str) -> Integers:
    """A line for each row, in worksheet order: its id, severity, occurrence and detection."""
    ratings = (
        Case(
            When(APPLICABLE, then=Coalesce(*map(F, _columns(factor, basis)), MISSING)),
            default=Value(NOT_APPLICABLE),
        )
        for factor in SCALE_NAMES
    )
    rows = Row.objects.filter(study=study_id).order_by("position").values_list("id", *ratings)
    query, parameters = rows.query.sql_with_params()
    # One binary value instead of a Python tuple for each row, which would cost more than the rest
    # of the job together.
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT string_agg(int8send(id) || int2send(s::int2) || int2send(o::int2)"
            f" || int2send(d::int2), '') FROM ({query}) AS line(id, s, o, d)",
            parameters,
        )
        lines = np.frombuffer(cursor.fetchone()[0] or b"", [("id", ">i8"), ("ratings", ">i2", 3)])
    return np.column_stack([lines["id"], lines["ratings"]]).astype(np.int64)


def ratings_in(rows: Iterable[RowValues], basis: str) -> Integers:
    """As `read_ratings`, for rows that are already read, such as those of a frozen revision."""
    factors = [_columns(factor, basis) for factor in SCALE_NAMES]

    def rating(row: RowValues, columns: list[str]) -> int:
        if row["not_applicable"]:
            return NOT_APPLICABLE
        return int(row[columns[0]] or row[columns[-1]] or MISSING)

    lines = [(row["id"], *(rating(row, columns) for columns in factors)) for row in rows]
    return np.array(lines, dtype=np.int64).reshape(-1, 4)


def scale_maxima(profile: Profile) -> tuple[int, ...]:
    return tuple(profile.scale(name).maximum for name in SCALE_NAMES)


def fingerprint(lines: Integers, profile: Profile) -> str:
    """Covers all that a result depends on. Rewording or moving a row leaves it as it is."""
    by_id = lines[lines[:, 0].argsort()].astype("<i8")
    return hashlib.sha256(bytes(scale_maxima(profile)) + by_id.tobytes()).hexdigest()


def why_left_out(ratings: list[int]) -> str:
    if NOT_APPLICABLE in ratings:
        return "Not applicable"
    missing = [name for name, rating in zip(SCALE_NAMES, ratings, strict=True) if rating == MISSING]
    return "Not rated" if len(missing) == len(ratings) else f"No {' or '.join(missing)} rating"
