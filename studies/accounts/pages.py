from datetime import timedelta
from typing import Any

from allauth.socialaccount.models import SocialAccount
from django.core.paginator import Paginator
from django.db.models import Count, F, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from studies.accounts.access import find, require_admin, role_in
from studies.accounts.administration import listed_users
from studies.accounts.models import Role, Team
from studies.accounts.passwords import mail_is_set_up
from studies.accounts.tokens import ApiToken
from studies.accounts.users import named, people
from studies.pages import PageRequest

USERS_A_PAGE = 50
TOKEN_DAYS = (7, 30, 90, 365)


def teams(request: PageRequest) -> HttpResponse:
    mine = request.user.memberships.select_related("team").order_by("team__name")
    size = Count("team__memberships", filter=Q(team__memberships__user__in=people()))
    context = {"memberships": mine.annotate(size=size)}
    return render(request, "teams/teams.html", context)


def team(request: PageRequest, team_id: int) -> HttpResponse:
    shown = find(Team, request.user, id=team_id)
    waiting = shown.invitations.filter(used_by=None).select_related("created_by").order_by("-id")
    context = {
        "team": shown,
        "is_lead": role_in(request.user, shown.id) == Role.LEAD,
        "roles": Role.choices,
        "members": shown.people.select_related("user").order_by("user__username"),
        "invitations": [each for each in waiting if each.state == "open"],
    } | _token_list(shown.service_tokens.all())
    return render(request, "teams/team.html", context)


def tokens(request: PageRequest) -> HttpResponse:
    return render(request, "tokens/tokens.html", _token_list(request.user.api_tokens.all()))


def _token_list(listed: QuerySet[ApiToken]) -> dict[str, Any]:
    now = timezone.now()
    live_first = listed.order_by(F("revoked_at").desc(nulls_first=True), "-id")
    return {
        "tokens": live_first.select_related("created_by"),
        "expiries": [(days, (now + timedelta(days=days)).isoformat()) for days in TOKEN_DAYS],
    }


def account(request: PageRequest) -> HttpResponse:
    linked = SocialAccount.objects.filter(user=request.user).exists()
    context = {"by_mail": mail_is_set_up(), "linked": linked}
    return render(request, "account/account.html", context)


def users(request: PageRequest) -> HttpResponse:
    require_admin(request.user)
    found = named(listed_users(), request.GET.get("q", "").strip())
    page = Paginator(found, USERS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "account/users.html", {"page": page})
