from studies.grid.presence import announce
from tests.access.route import ENGINEER, VIEWER, Route, more_rows, study_id
from tests.support.cast import member


def more_news(world):
    more_rows(world)
    name = f"colleague-{world.team.memberships.count()}"
    announce(member(name, world.team, "viewer"), world.study)


ROUTES = [
    Route("study", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:edits", "POST", ENGINEER, study_id, lambda world: {"create": [{"item": "Pump"}]}),
    Route("api:sheet", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:live", "GET", VIEWER, study_id, grow=more_news),
    Route("api:presence", "PUT", VIEWER, study_id),
    Route("api:suggestions", "GET", VIEWER, study_id, lambda world: {"field": "item"}),
]
