from studies.jobs.models import Job
from studies.study import services
from studies.worksheet.services import delete_row
from tests.access.route import (
    ENGINEER,
    LEAD,
    PUBLIC,
    SIGNED_IN,
    VIEWER,
    Route,
    more_rows,
    row_id,
    study_id,
)


def more_studies(world):
    for _ in range(3):
        services.create_study(world.engineer, world.team, "Another study")


def filled(world):
    return row_id(world)[:1]


def at_stage_two(world):
    filled(world)
    return [services.advance(world.engineer, world.study).id]


def deleted_row(world):
    delete_row(world.engineer, world.study, world.rows[0]["id"])
    return row_id(world)


def last_change(world):
    return [*filled(world), world.study.change_number]


def job(state):
    def make(world):
        owner = {"team": world.team, "study": world.study, "user": world.lead}
        return [Job.objects.create(**owner, state=state, result={}).id]

    return make


def new_study(world):
    return {"title": "Pump", "team": world.team.id}


def severity(world):
    return {"severity": 2}


ROUTES = [
    Route("healthz", "GET", PUBLIC),
    Route("api:schema", "GET", PUBLIC),
    Route("api:docs", "GET", PUBLIC),
    Route("home", "GET", SIGNED_IN, grow=more_studies),
    Route("new-study", "GET", SIGNED_IN),
    Route("study-stages", "GET", VIEWER, study_id),
    Route("study-summary", "GET", VIEWER, study_id, grow=more_rows),
    Route("study-settings", "GET", VIEWER, study_id),
    Route("api:studies", "GET", SIGNED_IN, grow=more_studies),
    Route("api:studies", "POST", ENGINEER, body=new_study, outsider_gets={400}),
    Route("api:study", "GET", VIEWER, study_id),
    Route("api:study", "PATCH", ENGINEER, study_id, lambda world: {"title": "Renamed"}),
    Route("api:study", "DELETE", LEAD, study_id),
    Route("api:unarchive", "POST", LEAD, study_id),
    Route("api:advance", "POST", ENGINEER, filled),
    Route("api:back", "POST", ENGINEER, at_stage_two),
    Route("api:gate", "GET", VIEWER, study_id),
    Route("api:summary", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:rows", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:rows", "POST", ENGINEER, study_id, severity),
    Route("api:rows", "PATCH", ENGINEER, filled, lambda w: [{"id": w.rows[0]["id"], "item": "x"}]),
    Route("api:row", "GET", VIEWER, row_id),
    Route("api:row", "PATCH", ENGINEER, row_id, severity),
    Route("api:row", "DELETE", ENGINEER, row_id),
    Route("api:row-restore", "POST", ENGINEER, deleted_row),
    Route("api:row-decision", "GET", VIEWER, row_id),
    Route("api:changes", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:change", "GET", VIEWER, last_change),
    Route("api:undo", "POST", ENGINEER, last_change),
    Route("api:jobs", "GET", SIGNED_IN, grow=job("queued")),
    Route("api:job", "GET", VIEWER, job("queued")),
    Route("api:job-cancel", "POST", LEAD, job("queued")),
    Route("api:job-result", "GET", VIEWER, job("succeeded")),
]
