from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.checks.findings import CHECKS, rows_at_fault
from studies.problems import Invalid
from studies.rest.serializers import Shape
from studies.rest.views import StudyEndpoint

NAMES = [check.name for check in CHECKS]


class Finding(Shape):
    check = serializers.ChoiceField(NAMES)
    row = serializers.IntegerField()
    field = serializers.CharField()
    message = serializers.CharField()


class FindingList(StudyEndpoint):
    serializer_class = Finding

    @extend_schema(
        parameters=[OpenApiParameter("check", str, enum=NAMES)], responses=Finding(many=True)
    )
    def get(self, request: Request, study_id: int) -> Response:
        """What an auditor would query. None of it blocks a gate."""
        only = request.query_params.get("check")
        if only not in (None, *NAMES):
            raise Invalid.field("check", f"Give one of: {', '.join(NAMES)}.")
        findings = [
            {"check": check.name, "row": row_id, "field": check.field, "message": check.title}
            for check in CHECKS
            if only in (None, check.name)
            for row_id in rows_at_fault(self.study, check).values_list("id", flat=True)
        ]
        return self.page_of(findings)
