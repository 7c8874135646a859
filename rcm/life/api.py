from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from rcm.life import shapes
from studies.rest.views import Endpoint


class LifeFits(Endpoint):
    serializer_class = shapes.LifeFit

    @extend_schema(request=shapes.LifeData, responses={200: shapes.LifeFit})
    def post(self, request: Request) -> Response:
        """Fit a Weibull distribution and, given costs, a replacement age. Nothing is stored."""
        return self.answer(shapes.analysed(request.data))
