"""Every route, tried by everyone. A route that is not listed under `routes/` fails here."""

import pkgutil
from importlib import import_module

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from studies.history.models import ChangeSet
from studies.jobs.models import Job
from tests.access import routes
from tests.access.route import ADMIN, ENGINEER, LEAD, PUBLIC, SIGNED_IN, VIEWER
from tests.support.cast import client_for

ROUTES = [
    route
    for module in pkgutil.iter_modules(routes.__path__)
    for route in import_module(f"{routes.__name__}.{module.name}").ROUTES
]
ALLOWED = {
    PUBLIC: None,
    SIGNED_IN: "outsider",
    VIEWER: "viewer",
    ENGINEER: "engineer",
    LEAD: "lead",
    ADMIN: "site_admin",
}
TOO_LOW = {ENGINEER: ["viewer"], LEAD: ["viewer", "engineer"], ADMIN: ["viewer", "lead"]}


class World:
    def __init__(self, request):
        self._request = request

    def __getattr__(self, name):
        return self._request.getfixturevalue(name)


def routes_in(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from routes_in(pattern.url_patterns, prefix + namespace)
        elif not pattern.callback.__module__.startswith("allauth."):
            view = getattr(pattern.callback, "view_class", None)
            for method in ("get", "post", "put", "patch", "delete"):
                if hasattr(view, method) if view else method == "get":
                    yield prefix + pattern.name, method.upper()


def sender(route, world):
    address = reverse(route.name, args=route.args(world), query=route.query and route.query(world))

    def send(who):
        client = client_for(who and getattr(world, who))
        body = route.body(world)
        options = {} if route.method == "GET" else {"format": route.format}
        written = ChangeSet.objects.count(), Job.objects.count()
        with CaptureQueriesContext(connection) as queries:
            response = getattr(client, route.method.lower())(address, body, **options)
        response.query_count = len(queries)
        if response.status_code >= 400:
            assert (ChangeSet.objects.count(), Job.objects.count()) == written
        return response

    return send


def test_every_route_says_who_may_use_it():
    listed = {(route.name, route.method) for route in ROUTES}
    assert set(routes_in(get_resolver().url_patterns)) - listed == set()


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_everyone_gets_only_what_they_should(route, request, db):
    world = World(request)
    send = sender(route, world)
    if route.needs != PUBLIC:
        anonymous = send(None)
        if route.name.startswith("api:"):
            assert anonymous.status_code == 401
        else:
            assert anonymous["Location"].startswith(reverse("account_login"))
    if route.needs in (VIEWER, ENGINEER, LEAD):
        assert send("outsider").status_code in route.outsider_gets
    for who in TOO_LOW.get(route.needs, []):
        assert send(who).status_code == 403, who
    allowed = send(ALLOWED[route.needs])
    assert allowed.status_code < 400, allowed.content
    assert not allowed.get("Location", "").startswith(reverse("account_login"))


@pytest.mark.parametrize("route", [route for route in ROUTES if route.grow], ids=str)
def test_a_list_makes_as_many_queries_however_long_it_is(route, request, db):
    world = World(request)
    send = sender(route, world)
    who = "site_admin" if route.needs == ADMIN else "lead"
    route.grow(world)
    send(who)  # Lets caches and indexes catch up.
    short = send(who)
    route.grow(world)
    send(who)
    long = send(who)
    assert short.status_code == long.status_code == 200
    assert long.content != short.content
    assert long.query_count == short.query_count


@pytest.mark.parametrize(
    "route", [route for route in ROUTES if route.grow and route.needs == SIGNED_IN], ids=str
)
def test_a_list_shows_an_outsider_nothing_of_the_team(route, request, db):
    world = World(request)
    send = sender(route, world)
    route.grow(world)
    before = send("outsider")
    route.grow(world)
    assert len(send("outsider").content) == len(before.content)
