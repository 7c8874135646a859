from rcm.plan.selectors import study_plan
from rcm.webhooks.models import AllowedNetwork, Webhook
from rcm.webhooks.services import send_test
from studies.revisions.services import reopen
from tests.access.route import ADMIN, ENGINEER, LEAD, VIEWER, Route, study_id
from tests.access.routes.plan import NUMBERS, more_studies, more_tasks, tag
from tests.support.cast import complete

SETTINGS = {"url": "https://cmms.example/hook", "events": ["plan.changed"]}


def team_id(world):
    return [world.team.id]


def report(world):
    assert world.rows
    world.study.refresh_from_db()
    return [{"task": study_plan(world.study).tasks[0].id, "cmms_id": "PM-1"}]


def reopened(world):
    assert world.rows
    reopen(world.lead, complete(world.engineer, world.study))
    return [world.study.id]


def webhook(world):
    return [world.team.id, Webhook.objects.create(team=world.team, seed="seed", **SETTINGS).id]


def delivery(world):
    address = webhook(world)
    return [*address, send_test(world.lead, world.team, address[1]).id]


def more_deliveries(world):
    send_test(world.lead, world.team, Webhook.objects.earliest("id").id)


def network(world):
    return [AllowedNetwork.objects.create(network=f"10.0.{next(NUMBERS) % 256}.0/24").id]


def as_csv(world):
    return {"format": "csv"}


ROUTES = [
    Route("api:plan-links", "GET", VIEWER, study_id, grow=more_tasks),
    Route("api:plan-links", "POST", ENGINEER, study_id, report),
    Route("api:asset-plan-links", "GET", VIEWER, body=tag, grow=more_studies),
    Route("api:asset-plan-links", "POST", ENGINEER, body=lambda world: [], query=tag),
    Route("api:plan-changes", "GET", VIEWER, reopened, lambda world: {"from": 1}, more_tasks),
    Route("study-plan-changes", "GET", VIEWER, reopened, grow=more_tasks),
    Route("api:plan-exports", "POST", VIEWER, study_id, as_csv),
    Route("api:asset-plan-exports", "POST", VIEWER, body=as_csv, query=tag),
    Route("api:export-profile", "GET", VIEWER, team_id),
    Route("api:export-profile", "PATCH", ENGINEER, team_id, lambda world: {"sap_plant": "1000"}),
    Route("export-profile", "GET", VIEWER, team_id, grow=more_tasks),
    Route("api:webhooks", "GET", LEAD, team_id, grow=webhook),
    Route("api:webhooks", "POST", LEAD, team_id, lambda world: SETTINGS),
    Route("api:webhook", "GET", LEAD, webhook),
    Route("api:webhook", "PATCH", LEAD, webhook, lambda world: {"active": False}),
    Route("api:webhook", "DELETE", LEAD, webhook),
    Route("api:webhook-secret", "POST", LEAD, webhook),
    Route("api:webhook-test", "POST", LEAD, webhook),
    Route("api:deliveries", "GET", LEAD, webhook, grow=more_deliveries),
    Route("api:resend", "POST", LEAD, delivery),
    Route("webhooks", "GET", LEAD, team_id, grow=delivery),
    Route("api:webhook-networks", "GET", ADMIN, grow=network),
    Route("api:webhook-networks", "POST", ADMIN, body=lambda world: {"network": "10.1.0.0/16"}),
    Route("api:webhook-network", "DELETE", ADMIN, network),
    Route("webhook-networks", "GET", ADMIN, grow=network),
]
