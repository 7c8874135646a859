from itertools import count

from rcm.library.services import save_template
from studies.assets.models import Asset
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route, study_id

NUMBERS = count()


def saved(world):
    assert world.rows
    return [save_template(world.engineer, world.study, f"Mill {next(NUMBERS)}").id]


def name(world):
    assert world.rows
    return {"name": "Mill"}


def sister(world):
    return {"assets": [Asset.objects.get_or_create(team=world.team, tag="ML-2")[0].tag]}


def team(world):
    return {"team": world.team.id}


ROUTES = [
    Route("api:templates", "GET", SIGNED_IN, grow=saved),
    Route("library", "GET", SIGNED_IN, grow=saved),
    Route("api:template", "GET", VIEWER, saved),
    Route("template", "GET", VIEWER, saved),
    Route("api:template", "DELETE", ENGINEER, saved),
    Route("api:template-study", "POST", ENGINEER, saved, team),
    Route("api:template-rows", "POST", ENGINEER, study_id, lambda world: {"template": "gearbox"}),
    Route("api:save-template", "POST", ENGINEER, study_id, name),
    Route("api:copies", "POST", ENGINEER, study_id, sister),
    Route("study-library", "GET", VIEWER, study_id, grow=saved),
]
