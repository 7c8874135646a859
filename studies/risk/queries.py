"""What the risk routes take in their address. The page and the API read the same."""

from typing import Any

from django.http import QueryDict
from rest_framework import serializers

from studies.problems import Fault, Invalid
from studies.risk.lens import BASES, Lens
from studies.risk.selectors import LEVELS
from studies.risk.shortlist import RULES
from studies.risk.spread import MEASURES
from studies.study.models import Study


def _number(highest: int, help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(
        required=False, min_value=1, max_value=highest, help_text=help_text
    )


class Query(serializers.Serializer[Any]):
    @classmethod
    def read(cls, parameters: QueryDict) -> dict[str, Any]:
        query = cls(data={name: text for name, text in parameters.items() if text})
        if not query.is_valid():
            raise Invalid.of([Fault(name, str(why[0])) for name, why in query.errors.items()])
        return dict(query.validated_data)


class MeasureQuery(Query):
    measure = serializers.ChoiceField(
        list(MEASURES), required=False, help_text="By default, what the study's profile ranks by."
    )


class LensQuery(MeasureQuery):
    ratings = serializers.ChoiceField(
        list(BASES), default="initial", help_text="`current`: the revised ones, where given."
    )


class ShortlistQuery(Query):
    by = serializers.ChoiceField(list(RULES), default="threshold")
    threshold = _number(1_000_000, "The lowest value chosen. By default, the action threshold.")
    share = _number(100, "The percentage of the total to cover. By default, 85.")
    rating = _number(100, "The lowest alarming rating. By default 6 of 10, or 3 of 5.")


class GroupQuery(Query):
    level = serializers.ChoiceField(list(LEVELS), default="item")


class RankingQuery(Query):
    disputed = serializers.BooleanField(default=False, help_text="Only rows with a disagreement.")
    severity = _number(100, "Only rows with this severity.")
    occurrence = _number(100, "Only rows with this occurrence.")


def lens_for(study: Study, parameters: QueryDict) -> Lens:
    asked = LensQuery.read(parameters)
    return Lens(study, asked["ratings"], asked.get("measure", study.rules.profile.rank_by))
