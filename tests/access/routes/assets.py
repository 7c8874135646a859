from studies.assets.models import Asset
from studies.assets.services import add_assets
from studies.study.services import create_study
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route


def pump(world):
    return Asset.objects.get_or_create(team=world.team, tag="P-1", name="Pump")[0]


def tag(world):
    return [pump(world).tag]


def more_assets(world):
    number = world.team.assets.count()
    area = {"tag": f"A-{number}", "name": "Area"}
    seal = {"tag": f"S-{number}", "name": "Seal", "parent": pump(world).tag}
    add_assets(world.engineer, world.team, [area, seal])
    create_study(world.engineer, world.team, "Pump study", asset=pump(world).tag)


def new_asset(world):
    return {"tag": "P-2", "name": "Standby pump", "team": world.team.id}


ROUTES = [
    Route("assets", "GET", SIGNED_IN, grow=more_assets),
    Route("asset", "GET", VIEWER, lambda world: [pump(world).id], grow=more_assets),
    Route("asset-branch", "GET", VIEWER, lambda world: [world.team.id], grow=more_assets),
    Route("api:assets", "GET", SIGNED_IN, grow=more_assets),
    Route("api:assets", "POST", ENGINEER, body=new_asset, outsider_gets={400}),
    Route("api:assets", "PUT", ENGINEER, body=lambda w: [new_asset(w)], outsider_gets={400}),
    Route("api:asset", "GET", VIEWER, tag),
    Route("api:asset", "PATCH", ENGINEER, tag, lambda world: {"name": "Duty pump"}),
    Route("api:asset", "DELETE", ENGINEER, tag),
]
