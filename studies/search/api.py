from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.rest.views import Endpoint
from studies.search.selectors import HIT_FIELDS, hits, matching_rows
from studies.worksheet.shapes import row_shape

Hit = row_shape(
    "SearchHit",
    HIT_FIELDS,
    study=serializers.IntegerField(),
    study_title=serializers.CharField(),
    row=serializers.IntegerField(),
    field=serializers.CharField(help_text="The cell that matches best."),
    text=serializers.CharField(),
)


class Search(Endpoint):
    serializer_class = Hit

    @extend_schema(
        parameters=[OpenApiParameter("q", str, description="Words, or their beginnings.")],
        responses=Hit(many=True),
    )
    def get(self, request: Request) -> Response:
        """Rows of your teams' studies that hold every word, newest first."""
        query = request.query_params.get("q", "")
        page = self.paginate_queryset(matching_rows(self.user, query)) or []
        return self.get_paginated_response(Hit(hits(page, query), many=True).data)
