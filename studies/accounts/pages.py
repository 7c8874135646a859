from datetime import timedelta

from django.db.models import Count, F
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from studies.accounts.access import find, role_in
from studies.accounts.models import Role, Team
from studies.pages import PageRequest

TOKEN_DAYS = (7, 30, 90, 365)


def teams(request: PageRequest) -> HttpResponse:
    mine = request.user.memberships.select_related("team").order_by("team__name")
    context = {"memberships": mine.annotate(size=Count("team__memberships"))}
    return render(request, "teams/teams.html", context)


def team(request: PageRequest, team_id: int) -> HttpResponse:
    shown = find(Team, request.user, id=team_id)
    waiting = shown.invitations.filter(used_by=None, revoked_at=None, expires_at__gt=timezone.now())
    context = {
        "team": shown,
        "is_lead": role_in(request.user, shown.id) == Role.LEAD,
        "roles": Role.choices,
        "members": shown.memberships.select_related("user").order_by("user__username"),
        "invitations": waiting.select_related("created_by").order_by("-id"),
    }
    return render(request, "teams/team.html", context)


def tokens(request: PageRequest) -> HttpResponse:
    now = timezone.now()
    context = {
        "tokens": request.user.api_tokens.order_by(F("revoked_at").desc(nulls_first=True), "-id"),
        "expiries": [(days, (now + timedelta(days=days)).isoformat()) for days in TOKEN_DAYS],
    }
    return render(request, "tokens/tokens.html", context)
