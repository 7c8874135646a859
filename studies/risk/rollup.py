"""Current risk across studies. Each rating profile is kept apart: its numbers are its own."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Count, Max, QuerySet

from scoring.models import RatingProfile
from scoring.profile import Profile
from scoring.terms import BandName
from studies.risk.lens import NAMING, figure
from studies.risk.selectors import rows_in_band
from studies.risk.spread import MEASURES, band_name
from studies.study.models import Study
from studies.worksheet.models import APPLICABLE, Row


class StudyRisk(NamedTuple):
    study: Study
    rows: int
    """Those that have a rank."""
    highest: int
    high: int
    critical: int

    @property
    def measure_label(self) -> str:
        return MEASURES[self.study.rules.profile.rank_by]


@dataclass(frozen=True)
class Rollup:
    """The studies that share one version of one profile, highest risk first."""

    profile: RatingProfile
    studies: list[StudyRisk]

    @property
    def scales(self) -> Profile:
        return RatingProfile.published_profile(self.profile.id)

    @property
    def measure(self) -> str:
        return self.scales.rank_by

    @property
    def measure_label(self) -> str:
        return MEASURES[self.measure]

    @property
    def totals(self) -> dict[str, int]:
        names = ("rows", "high", "critical")
        sums = {name: sum(getattr(risk, name) for risk in self.studies) for name in names}
        return sums | {"highest": self.studies[0].highest}

    def top_risks(self, count: int = 8) -> list[dict[str, Any]]:
        # The top rows can only be in the studies with the highest maxima.
        studies = {risk.study.id: risk.study for risk in self.studies[:count]}
        rows: QuerySet[Any] = Row.objects.filter(APPLICABLE, study__in=list(studies))
        valued = rows.annotate(
            value=figure(self.measure, "current"), current_rpn=figure("rpn", "current")
        )
        top = valued.filter(value__gt=0).order_by("-value", "study_id", "position")
        return [
            row
            | {"study": studies[row["study_id"]]}
            | {"rpn_category": band_name(row["current_rpn"], self.scales)}
            for row in top.values(*NAMING, "study_id", "value", "current_rpn")[:count]
        ]


def roll_up(studies: QuerySet[Study]) -> list[Rollup]:
    """The profile with the most ranked rows comes first. A study with none is left out."""
    sharing = defaultdict(list)
    for study in studies.select_related("profile", "asset"):
        sharing[study.profile].append(study)
    rollups = [Rollup(profile, _risks(members)) for profile, members in sharing.items()]
    filled = (rollup for rollup in rollups if rollup.studies)
    return sorted(filled, key=lambda rollup: (-rollup.totals["rows"], rollup.profile.id))


def _risks(studies: list[Study]) -> list[StudyRisk]:
    profile, by_id = studies[0].rules.profile, {study.id: study for study in studies}
    value = figure(profile.rank_by, "current")
    lines = (
        Row.objects.filter(APPLICABLE, study__in=list(by_id))
        .values_list("study_id")
        .annotate(
            rows=Count(value),
            highest=Max(value),
            high=rows_in_band(profile, BandName.HIGH, "current"),
            critical=rows_in_band(profile, BandName.CRITICAL, "current"),
        )
    )
    risks = (StudyRisk(by_id[study_id], *figures) for study_id, *figures in lines if figures[0])
    return sorted(risks, key=lambda risk: (-risk.highest, risk.study.id))


def by_study(rollups: Iterable[Rollup]) -> dict[int, StudyRisk]:
    return {risk.study.id: risk for rollup in rollups for risk in rollup.studies}
