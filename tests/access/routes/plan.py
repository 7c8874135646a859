from itertools import count

from studies.assets.models import Asset
from studies.study.services import create_study
from studies.worksheet.services import add_rows
from tests.access.route import ENGINEER, VIEWER, Route, study_id

NUMBERS = count()


def new_task():
    number = next(NUMBERS)
    return [
        {"item": "Pump", "task_name": f"Task {number}", "trade": f"Trade {number}"},
        {"failure_consequence": "EVIDENT_SAFETY", "severity": 9, "occurrence": 9},
    ]


def more_tasks(world):
    add_rows(world.engineer, world.study, new_task())


def pump(world):
    return Asset.objects.get_or_create(team=world.team, tag="P-1", name="Pump")[0]


def more_studies(world):
    study = create_study(world.engineer, world.team, "Pump", asset=pump(world).tag)
    add_rows(world.engineer, study, new_task())


def tag(world):
    return {"asset": pump(world).tag}


ROUTES = [
    Route("api:plan", "GET", VIEWER, study_id, grow=more_tasks),
    Route("api:plan-packages", "GET", VIEWER, study_id, grow=more_tasks),
    Route("api:plan-gaps", "GET", VIEWER, study_id, grow=more_tasks),
    Route("study-plan", "GET", VIEWER, study_id, grow=more_tasks),
    Route("api:asset-plan", "GET", VIEWER, body=tag, grow=more_studies),
    Route("api:asset-plan-packages", "GET", VIEWER, body=tag, grow=more_studies),
    Route("asset-plan", "GET", VIEWER, lambda world: [pump(world).id], grow=more_studies),
    Route("api:usage", "GET", VIEWER, study_id),
    Route("api:usage", "PATCH", ENGINEER, study_id, lambda world: {"cycles_per_year": 10}),
]
