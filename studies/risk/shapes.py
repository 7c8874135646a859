from rest_framework import serializers

from scoring.criticality_1629a import Mode
from scoring.terms import ActionPriority, BandName
from studies.rest.serializers import Shape
from studies.risk.lens import BASES
from studies.risk.spread import MEASURES
from studies.worksheet.shapes import row_shape


def _maybe() -> serializers.IntegerField:
    return serializers.IntegerField(allow_null=True)


def _words(required: bool = True) -> serializers.CharField:
    return serializers.CharField(allow_blank=True, required=required)


class NamedRow(Shape):
    item = _words()
    failure_mode = _words()
    failure_cause = _words()


class RankedRow(NamedRow):
    row = serializers.IntegerField()
    severity = _maybe()
    occurrence = _maybe()
    detection = _maybe()
    rpn = _maybe()
    rpn_category = serializers.ChoiceField(list(BandName.labels()), allow_null=True)
    criticality = _maybe()
    rank = _maybe()


class ComparedRow(RankedRow):
    rpn_rank = _maybe()
    criticality_rank = _maybe()
    action_priority = serializers.ChoiceField(list(ActionPriority.labels()), allow_null=True)
    grey_rank = serializers.IntegerField(allow_null=True, help_text="Null without a fresh run.")
    disagreements = serializers.DictField(
        child=serializers.ChoiceField(["higher", "lower"]),
        help_text="The methods that put the row far from where `measure` does.",
    )


class MatrixCell(Shape):
    severity = serializers.IntegerField()
    occurrence = serializers.IntegerField()
    rows = serializers.IntegerField()


class ShortlistSize(Shape):
    by = serializers.CharField()
    rule = serializers.CharField()
    rows = serializers.IntegerField(source="row_count")
    share = serializers.FloatField(help_text="Of the total, from 0 to 1.")


class RiskOverview(Shape):
    ratings = serializers.ChoiceField(list(BASES))
    measure = serializers.ChoiceField(list(MEASURES))
    ranked_rows = serializers.IntegerField()
    unranked_rows = serializers.IntegerField()
    total = serializers.IntegerField()
    rpn_distribution = serializers.DictField(child=serializers.IntegerField())
    matrix = MatrixCell(many=True)
    pareto = RankedRow(many=True)
    shortlists = ShortlistSize(many=True)


class RiskTotals(Shape):
    rows = serializers.IntegerField()
    highest = serializers.IntegerField()
    high = serializers.IntegerField(help_text="The number of rows in that band.")
    critical = serializers.IntegerField()


class RiskGroup(RiskTotals):
    asset_tag = _words(required=False)
    subsystem = _words(required=False)
    item = _words(required=False)
    total = serializers.IntegerField()


class ReratedRow(NamedRow):
    row = serializers.IntegerField(source="id")
    initial = serializers.IntegerField()
    current = serializers.IntegerField()


class CriticalItem(Shape):
    asset_tag = _words()
    subsystem = _words()
    assembly = _words()
    item = _words()
    criticality = serializers.DictField(
        child=serializers.FloatField(allow_null=True),
        help_text="By severity class: `I` to `IV`, and `unclassified`.",
    )
    ratio_sum = serializers.FloatField()
    warnings = serializers.ListField(child=serializers.CharField())
    modes = row_shape("CriticalMode", ("id", *Mode._fields, "mode_criticality"))(many=True)


class StudyRiskShape(RiskTotals):
    study = serializers.IntegerField(source="study_id")


class TopRow(NamedRow):
    study = serializers.IntegerField(source="study_id")
    row = serializers.IntegerField(source="id")
    value = serializers.IntegerField()
    rpn_category = serializers.ChoiceField(list(BandName.labels()), allow_null=True)


class RollupShape(Shape):
    profile = serializers.CharField(source="profile.slug")
    profile_version = serializers.IntegerField(source="profile.version")
    measure = serializers.ChoiceField(list(MEASURES))
    totals = RiskTotals()
    studies = StudyRiskShape(many=True)
    top_risks = TopRow(many=True)
