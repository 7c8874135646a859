from studies.revisions.services import reopen
from tests.access.route import ENGINEER, LEAD, SIGNED_IN, VIEWER, Route, more_rows, study_id
from tests.support.cast import complete


def completed(world):
    assert world.rows
    return [complete(world.engineer, world.study).id]


def revision(world):
    return [*completed(world), 1]


def more_revisions(world):
    completed(world)
    reopen(world.lead, world.study)


def team(world):
    return {"team": world.team.id}


def worn(world):
    return {"q": "worn"}


ROUTES = [
    Route("api:examples", "GET", SIGNED_IN),
    Route("api:example", "POST", ENGINEER, lambda world: ["sag-mill"], team, outsider_gets={400}),
    Route("api:checks", "GET", VIEWER, study_id, grow=more_rows),
    Route("study-checks", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:search", "GET", SIGNED_IN, body=worn, grow=more_rows),
    Route("search", "GET", SIGNED_IN, body=worn, grow=more_rows),
    Route("api:reopen", "POST", LEAD, completed),
    Route("api:revisions", "GET", VIEWER, study_id, grow=more_revisions),
    Route("study-revisions", "GET", VIEWER, study_id, grow=more_revisions),
    Route("api:revision", "GET", VIEWER, revision),
    Route("api:revision-rows", "GET", VIEWER, revision),
    Route("api:comparison", "GET", VIEWER, revision),
    Route("api:approve", "POST", LEAD, revision),
]
