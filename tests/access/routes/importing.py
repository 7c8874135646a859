from django.core.files.uploadedfile import SimpleUploadedFile

from studies.importing.mappings import save_mapping
from studies.importing.models import SavedMapping
from studies.importing.uploads import start_import
from studies.importing.worksheet_import import WORKSHEET_IMPORT
from studies.jobs.running import run_job
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route, study_id

MAPPING = {"What": "failure_mode"}


def upload(world):
    return {"file": SimpleUploadedFile("pump.csv", b"Failure mode,Severity\nLeaks,7")}


def team_upload(world):
    return upload(world) | {"team": world.team.id}


def import_id(world):
    request = upload(world) | {"dry_run": False}
    return [start_import(world.engineer, world.study, WORKSHEET_IMPORT, request).id]


def finished_import(world):
    (job_id,) = import_id(world)
    run_job(job_id)
    return [world.study.id, job_id]


def mapping_id(world):
    name = f"Layout {SavedMapping.objects.count()}"
    return [save_mapping(world.engineer, world.team, name, "worksheet", mapping=MAPPING).id]


def new_mapping(world):
    return {"team": world.team.id, "name": "Ours", "mapping": MAPPING}


INTO_A_TEAM = {"body": team_upload, "format": "multipart", "outsider_gets": {400}}

ROUTES = [
    Route("import", "GET", SIGNED_IN),
    Route("asset-import", "GET", SIGNED_IN),
    Route("study-import", "GET", VIEWER, study_id, grow=finished_import),
    Route("import-warnings", "GET", VIEWER, finished_import),
    Route("api:study-imports", "POST", ENGINEER, study_id, upload, format="multipart"),
    Route("api:new-study-imports", "POST", ENGINEER, **INTO_A_TEAM),
    Route("api:asset-imports", "POST", ENGINEER, **INTO_A_TEAM),
    Route("api:import", "GET", VIEWER, import_id),
    Route("api:import-mappings", "GET", SIGNED_IN, grow=mapping_id),
    Route("api:import-mappings", "POST", ENGINEER, body=new_mapping, outsider_gets={400}),
    Route("api:import-mapping", "GET", VIEWER, mapping_id),
    Route("api:import-mapping", "DELETE", ENGINEER, mapping_id),
]
