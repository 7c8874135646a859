"""A profile in the API. These shapes describe it; `scoring.profile_checks` judges it."""

from typing import Any

from rest_framework import serializers

from scoring.models import RatingProfile
from scoring.terms import Approach, BandName
from studies.profiles.selectors import fingerprint
from studies.rest.serializers import Shape, Text


class ScaleRank(Shape):
    value = serializers.IntegerField(help_text="1, 2, 3 and so on; 1 is best.")
    label = serializers.CharField()  # type: ignore[assignment]
    criteria = serializers.CharField(allow_blank=True)


class OccurrenceRank(ScaleRank):
    failures_per_year = serializers.FloatField(
        required=False, allow_null=True, help_text="On one machine. For every rank, or for none."
    )


class Scales(Shape):
    severity = ScaleRank(many=True)
    occurrence = OccurrenceRank(many=True)
    detection = ScaleRank(many=True)


class RpnBand(Shape):
    name = serializers.ChoiceField(list(BandName.labels()))
    low = serializers.IntegerField()
    high = serializers.IntegerField()


class ScreeningThresholds(Shape):
    cbm_severity = serializers.IntegerField()
    cbm_occurrence = serializers.IntegerField()
    ft_severity = serializers.IntegerField()


class ProfileDefinition(Shape):
    slug = serializers.SlugField()
    name = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    scales = Scales()
    bands = RpnBand(many=True)
    action_threshold = serializers.IntegerField()
    matrix = serializers.ListField(
        child=serializers.ListField(child=serializers.ChoiceField(list(Approach.labels()))),
        help_text="A line for each occurrence, with a cell for each severity.",
    )
    screening = ScreeningThresholds()
    rank_by = serializers.ChoiceField(["rpn", "criticality"])


class BasedOn(Shape):
    fingerprint = serializers.CharField(
        required=False, help_text="As last read. Gives 409 if the draft has changed since."
    )


class DraftChanges(BasedOn, ProfileDefinition):
    pass


class ProfileVersion(ProfileDefinition):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    published_at = serializers.DateTimeField(allow_null=True, help_text="Null for a draft.")
    fingerprint = serializers.CharField()

    def to_representation(self, instance: RatingProfile) -> dict[str, Any]:
        return {
            "id": instance.id,
            "version": instance.version,
            "published_at": instance.published_at,
            "fingerprint": fingerprint(instance),
            **instance.profile.to_json(),
        }


class ProfileClone(Shape):
    slug = serializers.CharField(
        required=False, help_text="Of a new profile. Leave out for this profile's next version."
    )
    name = serializers.CharField(required=False)


class MoveTarget(Shape):
    profile = serializers.CharField(help_text="A rating profile's slug.")
    profile_version = serializers.IntegerField(
        required=False, min_value=1, help_text="By default, the newest."
    )


class MoveQuery(MoveTarget):
    offset = serializers.IntegerField(
        default=0, min_value=0, help_text="How many of the changed rows to skip."
    )


class ProfileMove(MoveTarget):
    change_number = serializers.IntegerField(
        required=False, help_text="From the preview. Gives 409 if the study has changed since."
    )
    why = Text()


class MovedRow(Shape):
    row = serializers.IntegerField()
    number = serializers.IntegerField(help_text="The row's place in the worksheet, from 1.")
    item = serializers.CharField()
    failure_mode = serializers.CharField()
    rpn = serializers.IntegerField(allow_null=True)
    before = serializers.DictField()
    after = serializers.DictField()


class MoveBlocker(Shape):
    row = serializers.IntegerField(allow_null=True)
    field = serializers.CharField()
    message = serializers.CharField()


class MovePreview(Shape):
    profile = serializers.CharField(source="target.slug")
    profile_version = serializers.IntegerField(source="target.version")
    change_number = serializers.IntegerField()
    differences = serializers.ListField(child=serializers.CharField())
    changed_count = serializers.IntegerField()
    changed_by_field = serializers.DictField(child=serializers.IntegerField())
    changes = MovedRow(many=True, help_text="At most 1,000, from `offset`.")
    blocker_count = serializers.IntegerField()
    blockers = MoveBlocker(many=True, help_text="The first 1,000.")
