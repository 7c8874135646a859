from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from scoring.grey import coefficient
from scoring.models import RatingProfile
from scoring.profile import SCALE_NAMES
from studies.analyses.inputs import fingerprint, ratings_in, read_ratings
from studies.analyses.models import Analysis
from studies.analyses.ranking import Entry, Ranking
from studies.assets.models import Asset
from studies.assets.selectors import studies_under
from studies.revisions.content import StudyContent
from studies.study.models import Study
from studies.worksheet.models import Row


class GreyRanks(NamedTuple):
    stale: bool
    by_ratings: Mapping[tuple[int, ...], int]


def latest_grey_ranks(study: Study, ratings: str) -> GreyRanks | None:
    """From the study's newest run on its `initial` or `current` ratings."""
    analysis = analyses_of(study).filter(ratings=ratings).first()
    if analysis is None:
        return None
    return GreyRanks(is_stale(analysis, [study]), _ranks_of_run(analysis.id, analysis.created_at))


@lru_cache(maxsize=32)
def _ranks_of_run(analysis_id: int, created_at: datetime) -> Mapping[tuple[int, ...], int]:
    """A run never changes, so its rows are unpacked once. After a restore its id may be reused."""
    run = Analysis.objects.filter(id=analysis_id, created_at=created_at).first()
    return ranks_by_ratings(run) if run else {}


def ranks_by_ratings(analysis: Analysis) -> dict[tuple[int, ...], int]:
    """The dense grey rank of each (severity, occurrence, detection)."""
    ranking = Ranking.of(analysis)
    triples, ranks = ranking.triples.tolist(), ranking.figures["rank"].tolist()
    return dict(zip(map(tuple, triples), ranks, strict=True))


def analyses_of(owner: Study | Asset) -> QuerySet[Analysis]:
    """Newest first."""
    runs = Analysis.objects.filter(**{"study" if isinstance(owner, Study) else "asset": owner})
    return runs.select_related("created_by", "profile", "asset").order_by("-id")


def analysis_of_content(content: StudyContent, ratings: str | None = None) -> Analysis | None:
    """The newest run that was computed on exactly these ratings, frozen or not."""
    runs = Analysis.objects.filter(study=content.study["id"]).order_by("-id")
    if ratings:
        runs = runs.filter(ratings=ratings)
    if content.revision:
        # A run from a later revision must not change what this one's report says.
        runs = runs.filter(studies__0__revision__lte=content.revision.number)
    fingerprints: dict[str, str] = {}
    for run in runs:
        if run.ratings not in fingerprints:
            lines = ratings_in(content.rows, run.ratings)
            fingerprints[run.ratings] = fingerprint(lines, content.rules.profile)
        if run.studies[0]["fingerprint"] == fingerprints[run.ratings]:
            return run
    return None


def studies_of(owner: Study | Asset) -> list[Study]:
    """The study itself, or those of the asset and all below it that are not archived."""
    if isinstance(owner, Study):
        return list(Study.objects.filter(id=owner.id).select_related("profile"))
    return list(studies_under(owner).select_related("profile").order_by("id"))


def owner_of(analysis: Analysis) -> Study | Asset:
    owner = analysis.study or analysis.asset
    assert owner
    return owner


def is_stale(analysis: Analysis, studies: list[Study]) -> bool:
    """Whether running it again would give another result. `studies` is `studies_of` its owner."""
    if analysis.asset_id:
        studies = [study for study in studies if study.profile_id == analysis.profile_id]
    then = {state["id"]: state for state in analysis.studies}
    if then.keys() != {study.id for study in studies}:
        return True
    return any(
        study.change_number != then[study.id]["change_number"]
        and then[study.id]["fingerprint"]
        != _fingerprint_at(study.id, study.updated_at, study.profile_id, analysis.ratings)
        for study in studies
    )


@lru_cache(maxsize=4096)
def _fingerprint_at(study_id: int, updated_at: datetime, profile_id: int, basis: str) -> str:
    """Every edit sets `updated_at`, so the rows are read once for each state of a study."""
    return fingerprint(read_ratings(study_id, basis), RatingProfile.published_profile(profile_id))


def arithmetic(analysis: Analysis, entry: Entry) -> list[dict[str, Any]]:
    """How each factor adds to a row's grade."""
    settings, steps = analysis.settings, []
    for factor, weight in zip(SCALE_NAMES, settings.weights, strict=True):
        value = coefficient(entry[factor], analysis.spread, settings.zeta)
        steps.append(
            {
                "factor": factor,
                "rating": entry[factor],
                "delta": entry[factor] - 1,
                "coefficient": float(value),
                "weight": float(weight),
                "contribution": float(weight * value),
            }
        )
    return steps


def with_wording(entries: list[Entry]) -> list[Entry]:
    """Add each row's item, mode and cause as they read today, even if it has been deleted."""
    rows = Row.with_deleted.filter(id__in=[entry["row"] for entry in entries])
    wording = rows.values("id", "item", "failure_mode", "failure_cause", "deleted")
    by_id: dict[int, Entry] = {row["id"]: dict(row) for row in wording}
    return [by_id[entry["row"]] | entry for entry in entries]
