from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.panel.selectors import row_gate
from studies.rest.serializers import Shape
from studies.rest.views import StudyEndpoint


class RowBlockerShape(Shape):
    stage = serializers.IntegerField()
    field = serializers.CharField()
    message = serializers.CharField()


class RowGateShape(Shape):
    task_fields = serializers.ListField(
        child=serializers.CharField(), help_text="The fields that the row's strategy requires."
    )
    blockers = RowBlockerShape(many=True)


class RowGateDetail(StudyEndpoint):
    serializer_class = RowGateShape

    def get(self, request: Request, study_id: int, row_id: int) -> Response:
        """What this row still needs before the study can be completed."""
        return self.answer(row_gate(self.study, row_id))
