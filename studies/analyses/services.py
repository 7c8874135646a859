"""Starting a grey relational analysis, and the job that does it."""

from typing import Any

import numpy as np
from django.contrib.auth.models import User

from scoring.confidence import rank_confidence
from scoring.grey import Integers, Spread
from scoring.models import RatingProfile
from studies.accounts.access import one, require_role
from studies.accounts.models import Role
from studies.analyses.inputs import fingerprint, read_ratings, scale_maxima
from studies.analyses.models import Analysis, Basis
from studies.analyses.ranking import Ranking
from studies.analyses.selectors import studies_of
from studies.assets.models import Asset
from studies.jobs.models import Job
from studies.jobs.running import JobKind, Outcome, Run
from studies.jobs.services import start_job
from studies.problems import Invalid
from studies.study.models import Study
from studies.worksheet.models import APPLICABLE, Row

NOTHING_TO_RANK = (
    "There are no scored rows to rank. A row needs a severity, an occurrence and a detection "
    "rating, and must not be marked not applicable."
)
READING_SHARE = 0.05
"""Of the progress bar."""


def analyse_study(user: User, study: Study, **settings: Any) -> Job:
    """`settings` are the `ratings`, `zeta`, `weights` and `confidence` of an `Analysis`."""
    require_role(user, study.team_id, Role.ENGINEER)
    _require_scored_rows([study], settings["ratings"])
    return start_job(user, study, GREY, settings)


def analyse_asset(
    user: User,
    asset: Asset,
    profile: str | None = None,
    profile_version: int | None = None,
    **settings: Any,
) -> Job:
    """Rank together the studies at and below the asset that are on one version of a profile."""
    require_role(user, asset.team_id, Role.ENGINEER)
    studies = studies_of(asset)
    if not studies:
        raise Invalid.field("asset", f"There is no study of {asset.tag} or of anything below it.")
    chosen = _shared_profile(studies, profile, profile_version)
    _require_scored_rows([s for s in studies if s.profile == chosen], settings["ratings"])
    return start_job(
        user, asset.team, GREY, settings | {"asset_id": asset.id, "profile_id": chosen.id}
    )


def _shared_profile(studies: list[Study], slug: str | None, version: int | None) -> RatingProfile:
    used = {study.profile for study in studies}
    named = [each for each in used if slug in (None, each.slug) and version in (None, each.version)]
    if len(named) == 1:
        return named[0]
    listed = ", ".join(sorted(f"{each.slug} version {each.version}" for each in used))
    raise Invalid.field(
        "profile_version" if len({each.slug for each in named}) == 1 else "profile",
        f"Only studies on the same profile are ranked together. Name one of these: {listed}.",
    )


def _require_scored_rows(studies: list[Study], basis: str) -> None:
    rows = Row.objects.filter(APPLICABLE, study__in=studies)
    unscored = {"rpn": None} | ({"revised_rpn": None} if basis == Basis.CURRENT else {})
    if not rows.exclude(**unscored).exists():
        raise Invalid(NOTHING_TO_RANK)


def _analyse(run: Run) -> Outcome:
    job = run.job
    analysis = Analysis(
        id=job.id, team_id=job.team_id, study=job.study, created_by_id=job.user_id, **job.parameters
    )
    if job.study:
        studies = [job.study]
        analysis.profile_id = job.study.profile_id
    else:
        below = studies_of(one(Asset.objects.all(), id=analysis.asset_id))
        studies = [study for study in below if study.profile_id == analysis.profile_id]

    analysis.studies, parts = [], []
    for number, study in enumerate(studies):
        run.progress(number / len(studies), end=READING_SHARE)
        parts.append(read_ratings(study.id, analysis.ratings))
        analysis.studies.append(_state(study, parts[-1]))
    if not any((part[:, 1:] > 0).all(axis=1).any() for part in parts):
        raise Invalid(NOTHING_TO_RANK)

    study_ids = np.repeat([study.id for study in studies], [len(part) for part in parts])
    ranking = Ranking.compute(np.concatenate(parts), study_ids, analysis.settings)
    if sampling := analysis.sampling:
        confidence = rank_confidence(
            ranking.triples,
            ranking.row_counts,
            scale_maxima(studies[0].rules.profile),
            analysis.settings,
            sampling,
            lambda fraction: run.progress(fraction, start=READING_SHARE),
        )
        ranking.figures.update(confidence._asdict())
    analysis.dmin, analysis.dmax = Spread.of(ranking.triples)
    analysis.ranked_count = int(ranking.scored.sum())
    analysis.left_out_count = len(ranking.row_ids) - analysis.ranked_count
    analysis.content = ranking.packed()
    analysis.save(force_insert=True)
    return Outcome({"analysis": analysis.id})


def _state(study: Study, lines: Integers) -> dict[str, Any]:
    # The study was read before its rows, so an edit in between can only make the change number
    # too old. That leads to comparing fingerprints, never to a stale run that looks current.
    return {
        "id": study.id,
        "title": study.title,
        "revision": study.revision,
        "change_number": study.change_number,
        "rows": len(lines),
        "fingerprint": fingerprint(lines, study.rules.profile),
    }


GREY = JobKind("analysis", f"{__name__}.GREY", _analyse, result_route="api:analysis-rows")
