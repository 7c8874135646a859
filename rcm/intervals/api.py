from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from rcm.intervals import selectors, services, shapes
from rcm.intervals.calculation import Inputs, calculate
from rcm.usage.selectors import usage_of
from studies.accounts.models import Role
from studies.rest.views import StudyEndpoint
from studies.worksheet.selectors import row_values


class IntervalList(StudyEndpoint):
    serializer_class = shapes.KeptInterval

    @extend_schema(responses=shapes.KeptInterval(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """The calculations of the applicable rows, in worksheet order."""
        rows = self.paginate_queryset(selectors.calculated_rows(self.study))
        entries = selectors.entries_for(self.study, rows)
        return self.get_paginated_response(self.get_serializer(entries, many=True).data)

    @extend_schema(request=shapes.NewInterval, responses=shapes.KeptInterval(many=True))
    def post(self, request: Request, study_id: int) -> Response:
        """Keep a calculation on some rows, and write its interval in place of theirs."""
        values = shapes.NewInterval.read(request.data)
        rows = values.pop("rows")
        return self.answer(services.accept_interval(self.user, self.study, rows, Inputs(**values)))


class Preview(StudyEndpoint):
    serializer_class = shapes.IntervalPreview
    write_role = Role.VIEWER

    @extend_schema(request=shapes.IntervalInputs)
    def post(self, request: Request, study_id: int) -> Response:
        """Calculate with the study's usage, and keep nothing."""
        inputs = Inputs(**shapes.IntervalInputs.read(request.data))
        return self.answer(calculate(inputs, usage_of(self.study)))


class IntervalDetail(StudyEndpoint):
    serializer_class = shapes.RowInterval

    def get(self, request: Request, study_id: int, row_id: int) -> Response:
        """The row's calculation, and where to start if it has none."""
        return self.answer(selectors.interval_help(self.study, row_values(self.study, row_id)))

    def delete(self, request: Request, study_id: int, row_id: int) -> Response:
        """Remove the calculation. The row's interval stays as it is."""
        services.forget_calculation(self.user, self.study, row_id)
        return Response(status=204)


class Rounds(StudyEndpoint):
    serializer_class = shapes.ComponentRounds

    @extend_schema(responses=shapes.ComponentRounds(many=True))
    def get(self, request: Request, study_id: int) -> Response:
        """Each component's condition-based tests, in at most two rounds."""
        return self.page_of(selectors.components_in(self.study, selectors.ledger_of(self.study)))

    @extend_schema(request=shapes.RoundsPlan)
    def post(self, request: Request, study_id: int) -> Response:
        """Set one component's costs and override; with `accept`, write its rounds on its rows."""
        values = shapes.RoundsPlan.read(request.data)
        return self.answer(services.plan_rounds(self.user, self.study, **values))
