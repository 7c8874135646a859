from studies.analyses.services import analyse_asset, analyse_study
from studies.analyses.shapes import AnalysisRequest
from studies.assets.models import Asset
from studies.jobs.running import run_job
from studies.worksheet.services import add_rows
from tests.access.route import ENGINEER, VIEWER, Route, more_rows, study_id

GREY = {"method": "grey", "confidence": {"top": 1, "draws": 100}}


def scored_study(world):
    assert world.rows
    return study_id(world)


def asset(world):
    assert world.rows
    world.study.asset, _ = Asset.objects.get_or_create(team=world.team, tag="MILL", name="Mill")
    world.study.save(update_fields=["asset"])
    return world.study.asset


def run(world):
    add_rows(world.engineer, world.study, [{"failure_mode": "Not rated yet"}])
    job = analyse_study(world.engineer, world.study, **AnalysisRequest.read(GREY))
    run_job(job.id)
    return job.id


def analysis(world):
    assert world.rows
    return [run(world)]


def more_runs(world):
    assert world.rows
    more_rows(world)
    run(world)


def more_asset_runs(world):
    more_rows(world)
    run_job(analyse_asset(world.engineer, asset(world), **AnalysisRequest.read(GREY)).id)


def tag(world):
    return {"asset": asset(world).tag}


ROUTES = [
    Route("api:analyses", "GET", VIEWER, study_id, grow=more_runs),
    Route("api:analyses", "POST", ENGINEER, scored_study, lambda world: GREY),
    Route("api:asset-analyses", "GET", VIEWER, body=tag, grow=more_asset_runs),
    Route("api:asset-analyses", "POST", ENGINEER, body=lambda world: GREY | tag(world)),
    Route("api:analysis", "GET", VIEWER, analysis),
    Route("api:analysis-rows", "GET", VIEWER, analysis),
    Route("api:analysis-row", "GET", VIEWER, lambda world: [*analysis(world), world.rows[0]["id"]]),
    Route("api:analysis-left-out", "GET", VIEWER, analysis),
    Route("study-grey", "GET", VIEWER, study_id, grow=more_runs),
    Route("asset-grey", "GET", VIEWER, lambda world: [asset(world).id], grow=more_asset_runs),
]
