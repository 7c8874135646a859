"""Making and revoking personal API tokens."""

import secrets
from datetime import datetime

from django.contrib.auth.models import User
from django.utils import timezone

from studies.accounts.access import one, require_person
from studies.accounts.tokens import ApiToken, digest
from studies.history.writing import edit_site
from studies.problems import Invalid

# Lets people and secret scanners tell what a leaked string is.
PREFIX = "fmeca_"


def unsaved_token(
    maker: User, name: str, read_only: bool, expires_at: datetime | None, minted_by: ApiToken | None
) -> tuple[ApiToken, str]:
    """The token and its secret. `minted_by` is the token that the request came with, if any."""
    if expires_at and expires_at <= timezone.now():
        raise Invalid.field("expires_at", "Choose a time in the future.")
    latest = minted_by.expires_at if minted_by else None
    if latest and (expires_at is None or expires_at > latest):
        raise Invalid.field(
            "expires_at",
            f"A token cannot make one that outlives it. Give {latest.isoformat()} or earlier.",
        )
    secret = PREFIX + secrets.token_urlsafe(32)
    token = ApiToken(
        created_by=maker,
        name=name,
        digest=digest(secret),
        read_only=read_only,
        expires_at=expires_at,
    )
    return token, secret


def create_token(
    user: User,
    name: str,
    *,
    read_only: bool = False,
    expires_at: datetime | None = None,
    minted_by: ApiToken | None = None,
) -> tuple[ApiToken, str]:
    require_person(user)
    token, secret = unsaved_token(user, name, read_only, expires_at, minted_by)
    token.user = user
    with edit_site(user, "create token", admin_only=False) as edit:
        return edit.create(token), secret


def revoke_token(user: User, token_id: int) -> None:
    require_person(user)
    with edit_site(user, "revoke token", admin_only=False) as edit:
        token = one(user.api_tokens.all(), id=token_id)
        edit.describe(f"Revoked the token {token.name}")
        edit.update(token, revoked_at=token.revoked_at or timezone.now())
