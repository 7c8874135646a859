from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.panel.selectors import counts_by_row, row_conversation, row_counts, row_gate
from studies.panel.shapes import ConversationShape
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


class RowCountsShape(Shape):
    open_comments = serializers.IntegerField()
    attachments = serializers.IntegerField()
    may_comment = serializers.BooleanField(help_text="Whether you may add to the comments.")


class RowCounts(StudyEndpoint):
    serializer_class = RowCountsShape

    def get(self, request: Request, study_id: int, row_id: int) -> Response:
        """How much hangs on this row."""
        return self.answer(row_counts(self.user, self.study, row_id))


class CountedRowShape(Shape):
    row = serializers.IntegerField()
    open_comments = serializers.IntegerField()
    attachments = serializers.IntegerField()


class StudyCountsShape(Shape):
    rows = CountedRowShape(many=True, help_text="Those that have either, deleted ones too.")


class StudyCounts(StudyEndpoint):
    serializer_class = StudyCountsShape

    def get(self, request: Request, study_id: int) -> Response:
        """How much hangs on each row of the study."""
        return Response({"rows": counts_by_row(self.study)})


class RowConversation(StudyEndpoint):
    serializer_class = ConversationShape

    def get(self, request: Request, study_id: int, row_id: int) -> Response:
        """The decision as questions, and as a tree with the path taken.

        Answer by changing the row. 409 in a process or design study, which has no strategies.
        """
        return self.answer(row_conversation(self.study, row_id))
