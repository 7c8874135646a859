"""Tokens that belong to a team.

Each has a user of its own, who cannot sign in and is a member of that team alone. So roles,
history and jobs treat it like anyone else, and it does not depend on whoever made it.
"""

from datetime import datetime

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.utils import timezone

from studies import bulk
from studies.accounts.access import one
from studies.accounts.models import Membership, Role, Team
from studies.accounts.token_services import unsaved_token
from studies.accounts.tokens import ApiToken
from studies.history.writing import edit_team


def create_service_token(
    user: User,
    team: Team,
    name: str,
    *,
    read_only: bool = False,
    expires_at: datetime | None = None,
    minted_by: ApiToken | None = None,
) -> tuple[ApiToken, str]:
    """The token and its secret."""
    token, secret = unsaved_token(user, name, read_only, expires_at, minted_by)
    with edit_team(user, team, "create service token", role=Role.LEAD) as edit:
        [token.id] = bulk.reserve_ids(ApiToken, 1)
        # No person can have this name, since usernames hold no spaces.
        program = User(username=f"{name} (token {token.id})", password=make_password(None))
        token.user, token.team = edit.create(program), team
        role = Role.VIEWER if read_only else Role.ENGINEER
        edit.create(Membership(team=team, user=program, role=role))
        edit.describe(f"Created the service token {name}")
        return edit.create(token), secret


def revoke_service_token(user: User, team: Team, token_id: int) -> None:
    with edit_team(user, team, "revoke service token", role=Role.LEAD) as edit:
        token = one(team.service_tokens.all(), id=token_id)
        edit.describe(f"Revoked the service token {token.name}")
        edit.update(token, revoked_at=token.revoked_at or timezone.now())
        # This also stops the jobs that it has queued.
        for membership in token.user.memberships.all():
            edit.delete(membership)
