from typing import Any

from rest_framework import serializers

from scoring.confidence import Sampling
from scoring.profile import SCALE_NAMES
from studies.analyses.models import Analysis, Basis
from studies.analyses.selectors import is_stale
from studies.rest.serializers import Number, Shape

FEWEST_DRAWS, MOST_DRAWS = 100, 100_000


def _weight() -> Number:
    return Number(
        min_value=0,
        error_messages={
            "min_value": "A weight cannot be negative.",
            "null": "Give a weight, or 0.",
        },
    )


class WeightsShape(Shape):
    severity = _weight()
    occurrence = _weight()
    detection = _weight()

    def validate(self, weights: dict[str, float]) -> dict[str, float]:
        if not any(weights.values()):
            raise serializers.ValidationError("The weights are all zero. Give one over 0.")
        return weights


class SamplingShape(Shape):
    top = serializers.IntegerField(
        min_value=1, max_value=1_000_000, default=Sampling().top, help_text="The N of “top N”."
    )
    draws = serializers.IntegerField(
        min_value=FEWEST_DRAWS, max_value=MOST_DRAWS, default=Sampling().draws
    )
    seed = serializers.IntegerField(min_value=0, max_value=2**31 - 1, default=Sampling().seed)


class AnalysisRequest(Shape):
    method = serializers.ChoiceField(["grey"])
    zeta = Number(
        default=0.5,
        help_text="The distinguishing coefficient: over 0 and at most 1.",
        error_messages={"null": "Give a zeta over 0 and at most 1."},
    )
    weights = WeightsShape(required=False, help_text="Scaled to sum to 1. Equal by default.")
    ratings = serializers.ChoiceField(Basis.choices, default=Basis.INITIAL.value)
    confidence = SamplingShape(
        required=False, allow_null=True, help_text="Give this, even empty, for rank confidence."
    )

    def validate_zeta(self, zeta: float) -> float:
        if not 0 < zeta <= 1:
            raise serializers.ValidationError("Zeta must be over 0 and at most 1.")
        return zeta

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        del values["method"]
        return {"weights": dict.fromkeys(SCALE_NAMES, 1)} | values


class AssetAnalysisRequest(AnalysisRequest):
    asset = serializers.CharField(max_length=100, help_text="Its tag.")
    team = serializers.CharField(required=False)
    profile = serializers.CharField(
        required=False, help_text="Its slug. Needed if the studies use several."
    )
    profile_version = serializers.IntegerField(
        required=False, help_text="Needed if the studies use several versions."
    )


class AssetQuery(serializers.Serializer[Any]):
    asset = serializers.CharField(max_length=100, help_text="Its tag.")
    team = serializers.CharField(required=False)


class AnalysedStudyShape(Shape):
    id = serializers.IntegerField()
    title = serializers.CharField()
    revision = serializers.IntegerField()
    change_number = serializers.IntegerField()
    rows = serializers.IntegerField()
    fingerprint = serializers.CharField(help_text="SHA-256 of the ratings that were read.")


class AnalysisShape(Shape):
    id = serializers.IntegerField(help_text="The same as its job's.")
    study = serializers.IntegerField(source="study_id", allow_null=True)
    asset = serializers.CharField(source="asset.tag", allow_null=True)
    profile = serializers.CharField(source="profile.slug")
    profile_version = serializers.IntegerField(source="profile.version")
    ratings = serializers.ChoiceField(Basis.choices)
    zeta = serializers.FloatField()
    weights = WeightsShape(source="shares")
    confidence = SamplingShape(allow_null=True)
    dmin = serializers.IntegerField()
    dmax = serializers.IntegerField()
    ranked_count = serializers.IntegerField()
    left_out_count = serializers.IntegerField()
    studies = AnalysedStudyShape(many=True, help_text="The state that it was computed on.")
    stale = serializers.SerializerMethodField(help_text="A new run would give another result.")
    created_by = serializers.CharField()
    created_at = serializers.DateTimeField()

    def get_stale(self, analysis: Analysis) -> bool:
        return is_stale(analysis, self.context["studies"])


class RankedRowShape(Shape):
    row = serializers.IntegerField()
    grade = serializers.FloatField(help_text="The lowest is the highest risk.")
    rank = serializers.IntegerField(help_text="Dense; 1 is the highest risk.")
    rpn_rank = serializers.IntegerField()
    study = serializers.IntegerField(required=False, help_text="In a run on an asset.")
    place = serializers.IntegerField(
        required=False, help_text="With confidence: 1 more than the number of riskier rows."
    )
    top_chance = serializers.FloatField(
        required=False, help_text="With confidence: of a place in the top N, from 0 to 1."
    )
    place_from = serializers.IntegerField(required=False, help_text="The 5th percentile place.")
    place_to = serializers.IntegerField(required=False, help_text="The 95th percentile place.")
    verdict = serializers.ChoiceField(["firm", "toss-up", "unlikely"], required=False)


class FactorShape(Shape):
    factor = serializers.CharField(help_text="severity, occurrence or detection.")
    rating = serializers.IntegerField()
    delta = serializers.IntegerField()
    coefficient = serializers.FloatField()
    weight = serializers.FloatField()
    contribution = serializers.FloatField(help_text="The three add up to the grade.")


class ArithmeticShape(RankedRowShape):
    rpn = serializers.IntegerField()
    rpn_place = serializers.IntegerField()
    factors = FactorShape(many=True)


class LeftOutRowShape(Shape):
    row = serializers.IntegerField()
    study = serializers.IntegerField()
    reason = serializers.CharField()
