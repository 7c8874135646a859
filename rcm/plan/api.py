from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from rcm.plan.selectors import Plan, asset_plan, study_plan
from rcm.plan.shapes import PlanGap, PlanPackage, PlanTask
from studies.assets.selectors import asset_by_tag
from studies.problems import Invalid
from studies.rest.paging import whole_number
from studies.rest.views import Endpoint, StudyEndpoint

REVISION = OpenApiParameter(
    "revision", int, description="A completed revision. By default, the study as it stands."
)
ASSET = [
    OpenApiParameter("asset", str, required=True, description="A tag; all below it are included."),
    OpenApiParameter("team", str, description="Needed if several of your teams have the tag."),
]


class StudyPlanEndpoint(StudyEndpoint):
    @property
    def plan(self) -> Plan:
        return study_plan(self.study, whole_number(self.request, "revision", 0, 1, 10**9) or None)


class AssetPlanEndpoint(Endpoint):
    @property
    def plan(self) -> Plan:
        query = self.request.query_params
        if not query.get("asset"):
            raise Invalid.field("asset", "Give the tag of an asset.")
        return asset_plan(asset_by_tag(self.user, query["asset"], query.get("team")))


class StudyTasks(StudyPlanEndpoint):
    serializer_class = PlanTask

    @extend_schema(parameters=[REVISION], responses=PlanTask(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """The study's tasks, with like tasks on one item merged."""
        return self.page_of(self.plan.tasks)


class StudyPackages(StudyPlanEndpoint):
    serializer_class = PlanPackage

    @extend_schema(parameters=[REVISION], responses=PlanPackage(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """The tasks grouped by asset, trade, machine state and interval."""
        return self.page_of(self.plan.packages)


class StudyGaps(StudyPlanEndpoint):
    serializer_class = PlanGap

    @extend_schema(parameters=[REVISION], responses=PlanGap(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """Rows that are not in the plan because their strategy and their task disagree."""
        return self.page_of(self.plan.gaps)


class AssetTasks(AssetPlanEndpoint):
    serializer_class = PlanTask

    @extend_schema(parameters=ASSET, responses=PlanTask(many=True))
    def get(self, request: Request) -> Response:
        """The tasks on an asset and all below it, merged across studies."""
        return self.page_of(self.plan.tasks)


class AssetPackages(AssetPlanEndpoint):
    serializer_class = PlanPackage

    @extend_schema(parameters=ASSET, responses=PlanPackage(many=True))
    def get(self, request: Request) -> Response:
        return self.page_of(self.plan.packages)
