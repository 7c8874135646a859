from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.history.models import Change, Operation
from studies.history.selectors import row_changes
from studies.history.wording import tell
from studies.rest.serializers import Shape
from studies.rest.views import StudyEndpoint


class ToldDifferenceShape(Shape):
    field = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField()
    after = serializers.CharField()
    derived = serializers.BooleanField(help_text="Recomputed, as opposed to written.")


class RowEventShape(Shape):
    number = serializers.IntegerField(source="change.change_set.number")
    user = serializers.CharField(source="change.change_set.user", allow_null=True)
    at = serializers.DateTimeField(source="change.change_set.at")
    summary = serializers.CharField(
        source="change.change_set.summary", help_text="Of the whole change set."
    )
    why = serializers.CharField(source="change.change_set.why")
    change_count = serializers.IntegerField(
        source="change.change_set.change_count", help_text="Of the whole change set."
    )
    undoable = serializers.BooleanField(source="change.change_set.undoable")
    undone = serializers.BooleanField(source="change.undone")
    subject = serializers.CharField(source="change.subject")
    operation = serializers.ChoiceField(Operation.choices, source="change.operation")
    what = serializers.CharField(help_text="Such as “Row moved”.")
    differences = ToldDifferenceShape(many=True)


class RowHistory(StudyEndpoint):
    serializer_class = RowEventShape
    queryset = Change.objects.none()

    @extend_schema(responses=RowEventShape(many=True))
    def get(self, request: Request, study_id: int, row_id: int) -> Response:
        """Who changed the row, its comments or its files, and how. In words, newest first."""
        page = self.paginate_queryset(row_changes(self.study, row_id)) or []
        return self.get_paginated_response(RowEventShape(tell(self.study, page), many=True).data)
