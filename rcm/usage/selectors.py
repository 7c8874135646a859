from collections import defaultdict
from collections.abc import Iterable

from rcm.usage.models import StatedUsage
from rcm.usage.units import Usage
from studies.revisions.content import StudyContent
from studies.study.models import Study


def usages_of(studies: Iterable[Study]) -> defaultdict[int, Usage]:
    """By study id. Where none is stated, every figure is None."""
    stated = StatedUsage.objects.filter(study__in=studies).values_list("study_id", *Usage._fields)
    return defaultdict(Usage, {study_id: Usage(*figures) for study_id, *figures in stated})


def usage_of(study: Study) -> Usage:
    return usages_of([study])[study.id]


def usage_in(content: StudyContent) -> Usage:
    for record in content.records.get("usage", []):
        return Usage(*(record[name] for name in Usage._fields))
    return Usage()
