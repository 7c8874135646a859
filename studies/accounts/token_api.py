from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.accounts.models import Role
from studies.accounts.service_tokens import create_service_token, revoke_service_token
from studies.accounts.team_api import TeamEndpoint
from studies.accounts.token_services import create_token, revoke_token
from studies.accounts.tokens import ApiToken
from studies.rest.serializers import Shape
from studies.rest.views import Endpoint


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "studies.accounts.authentication.BearerAuthentication"
    name = "bearerAuth"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": (
                "A personal token from the API tokens page or `fmeca adduser`, or a team's "
                "service token. A read-only token gets 403 on every write."
            ),
        }


class NewToken(Shape):
    name = serializers.CharField(max_length=100, help_text="What it is for.")
    read_only = serializers.BooleanField(default=False)  # type: ignore[assignment]
    expires_at = serializers.DateTimeField(default=None, allow_null=True, help_text="Null: never.")


class TokenShape(Shape):
    id = serializers.IntegerField()
    name = serializers.CharField()
    read_only = serializers.BooleanField()  # type: ignore[assignment]
    created_by = serializers.CharField(allow_null=True)
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField(allow_null=True)
    revoked_at = serializers.DateTimeField(allow_null=True)
    last_used_at = serializers.DateTimeField(allow_null=True, help_text="To within a minute.")


class IssuedToken(TokenShape):
    token = serializers.CharField(help_text="Shown only here.")


def _asked(request: Request) -> dict[str, Any]:
    minted_by = request.auth if isinstance(request.auth, ApiToken) else None
    return {**NewToken.read(request.data), "minted_by": minted_by}


def _issued(token: ApiToken, secret: str) -> Response:
    return Response({**TokenShape(token).data, "token": secret}, 201)


class TokenList(Endpoint):
    serializer_class = TokenShape

    @extend_schema(responses=TokenShape(many=True))
    def get(self, request: Request) -> Response:
        """Your own tokens, without their secrets."""
        return self.page_of(self.user.api_tokens.select_related("created_by"))

    @extend_schema(request=NewToken, responses={201: IssuedToken})
    def post(self, request: Request) -> Response:
        """Make a token. It may not outlive the one that this request comes with."""
        return _issued(*create_token(self.user, **_asked(request)))


class TokenDetail(Endpoint):
    serializer_class = TokenShape

    def delete(self, request: Request, token_id: int) -> Response:
        """Revoke the token, at once and for good."""
        revoke_token(self.user, token_id)
        return Response(status=204)


class ServiceTokenList(TeamEndpoint):
    serializer_class = TokenShape
    read_role = Role.LEAD

    @extend_schema(responses=TokenShape(many=True))
    def get(self, request: Request, team_id: int) -> Response:
        """The team's own tokens, without their secrets. For leads."""
        return self.page_of(self.team.service_tokens.select_related("created_by"))

    @extend_schema(request=NewToken, responses={201: IssuedToken})
    def post(self, request: Request, team_id: int) -> Response:
        """Make a token that acts as an engineer of the team, or a viewer if read-only.

        For leads. It may not outlive the token that this request comes with.
        """
        return _issued(*create_service_token(self.user, self.team, **_asked(request)))


class ServiceTokenDetail(TeamEndpoint):
    def delete(self, request: Request, team_id: int, token_id: int) -> Response:
        """Revoke the token, at once and for good. For leads."""
        revoke_service_token(self.user, self.team, token_id)
        return Response(status=204)
