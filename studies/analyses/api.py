from functools import cached_property
from typing import Any

import numpy as np
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from studies.accounts.access import find
from studies.analyses import selectors, services, shapes
from studies.analyses.models import Analysis
from studies.analyses.ranking import ORDERS, Ranking
from studies.assets.models import Asset
from studies.assets.selectors import asset_by_tag
from studies.jobs.api import JobShape, accepted
from studies.problems import Invalid, NotFound
from studies.rest.views import Endpoint, StudyEndpoint
from studies.study.models import Study


class Runs(Endpoint):
    filter_backends = ()
    serializer_class = shapes.AnalysisShape

    def shown(self, runs: Any, owner: Study | Asset) -> Any:
        context = {"studies": selectors.studies_of(owner)}
        return shapes.AnalysisShape(runs, many=isinstance(runs, list), context=context).data

    def runs_of(self, owner: Study | Asset) -> Response:
        page = self.paginate_queryset(selectors.analyses_of(owner))
        return self.get_paginated_response(self.shown(page, owner))


class StudyAnalyses(StudyEndpoint, Runs):
    @extend_schema(responses=shapes.AnalysisShape(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """The study's runs, newest first."""
        return self.runs_of(self.study)

    @extend_schema(request=shapes.AnalysisRequest, responses={202: JobShape})
    def post(self, request: Request, study_id: int) -> Response:
        """Rank the rows by grey relational analysis. The job's `result_url` lists them."""
        settings = shapes.AnalysisRequest.read(request.data)
        return accepted(request, services.analyse_study(self.user, self.study, **settings))


class AssetAnalyses(Runs):
    @extend_schema(parameters=[shapes.AssetQuery], responses=shapes.AnalysisShape(many=True))
    def get(self, request: Request) -> Response:
        """The runs on all studies under an asset, newest first."""
        query = shapes.AssetQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        asked = query.validated_data
        return self.runs_of(asset_by_tag(self.user, asked["asset"], asked.get("team")))

    @extend_schema(request=shapes.AssetAnalysisRequest, responses={202: JobShape})
    def post(self, request: Request) -> Response:
        """Rank together the studies at and below an asset that share a profile."""
        settings = shapes.AssetAnalysisRequest.read(request.data)
        asset = asset_by_tag(self.user, settings.pop("asset"), settings.pop("team", None))
        return accepted(request, services.analyse_asset(self.user, asset, **settings))


class AnalysisEndpoint(Endpoint):
    filter_backends = ()

    @cached_property
    def analysis(self) -> Analysis:
        return find(Analysis, self.user, id=self.kwargs["analysis_id"])


class AnalysisDetail(AnalysisEndpoint, Runs):
    def get(self, request: Request, analysis_id: int) -> Response:
        """A run's settings, the state it was computed on, and whether it is stale."""
        return Response(self.shown(self.analysis, selectors.owner_of(self.analysis)))


class RankedRows(AnalysisEndpoint):
    serializer_class = shapes.RankedRowShape

    @extend_schema(
        parameters=[OpenApiParameter("order", str, enum=ORDERS, default="worksheet")],
        responses=shapes.RankedRowShape(many=True),
    )
    def get(self, request: Request, analysis_id: int) -> Response:
        """The grade and ranks of each scored row."""
        ranking, order = Ranking.of(self.analysis), request.query_params.get("order", "worksheet")
        if order not in ORDERS:
            raise Invalid.field("order", f"Give one of: {', '.join(ORDERS)}.")
        names = ["row", "grade", "rank", "rpn_rank"]
        if self.analysis.asset_id:
            names += ["study"]
        if self.analysis.confidence:
            names += ["place", "top_chance", "place_from", "place_to", "verdict"]
        page = self.paginate_queryset(ranking.ranked(order)) or []
        return self.get_paginated_response([{name: row[name] for name in names} for row in page])


class RowArithmetic(AnalysisEndpoint):
    serializer_class = shapes.ArithmeticShape

    def get(self, request: Request, analysis_id: int, row_id: int) -> Response:
        """How one row's grade comes about."""
        ranking = Ranking.of(self.analysis)
        for index in np.flatnonzero((ranking.row_ids == row_id) & ranking.scored).tolist():
            entry = ranking.entry(index)
            return self.answer(entry | {"factors": selectors.arithmetic(self.analysis, entry)})
        raise NotFound("That row was not ranked in this run.")


class LeftOutRows(AnalysisEndpoint):
    serializer_class = shapes.LeftOutRowShape

    @extend_schema(responses=shapes.LeftOutRowShape(many=True))
    def get(self, request: Request, analysis_id: int) -> Response:
        """The rows that were unscored or not applicable."""
        return self.page_of(Ranking.of(self.analysis).left_out())
