from datetime import datetime

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from rcm.webhooks.models import AllowedNetwork, Delivery, DeliveryState, Event, Webhook
from studies.accounts.access import find, require_admin, require_role
from studies.accounts.models import Role, Team
from studies.pages import PageRequest

DELIVERIES_PER_PAGE = 50


def of_team(request: PageRequest, team_id: int) -> HttpResponse:
    team = find(Team, request.user, id=team_id)
    require_role(request.user, team.id, Role.LEAD)
    deliveries = Delivery.objects.filter(webhook__team=team).select_related("webhook")
    state = request.GET.get("state")
    if state in DeliveryState.values:
        deliveries = deliveries.filter(state=state)
    page = Paginator(deliveries.order_by("-id"), DELIVERIES_PER_PAGE).get_page(
        request.GET.get("page")
    )
    for delivery in page:
        for attempt in delivery.attempts:
            attempt["at"] = datetime.fromisoformat(attempt["at"])
    context = {
        "team": team,
        "webhooks": Webhook.objects.filter(team=team).order_by("id"),
        "events": Event.choices,
        "states": DeliveryState.choices,
        "state": state,
        "page": page,
    }
    return render(request, "webhooks/team.html", context)


def networks(request: PageRequest) -> HttpResponse:
    require_admin(request.user)
    allowed = AllowedNetwork.objects.order_by("network")
    return render(request, "webhooks/networks.html", {"networks": allowed})
