from itertools import count

from rcm.intervals.calculation import Inputs
from rcm.intervals.services import accept_interval
from rcm.techniques.models import Technique, TechniqueChoice
from studies.worksheet.services import add_rows
from tests.access.route import ADMIN, ENGINEER, SIGNED_IN, VIEWER, Route, row_id, study_id

NUMBERS = count()
PF = {"method": "PF_ESTIMATE", "unit": "MONTHS", "pf_interval": 6}
TECHNIQUE = {
    "name": "Smell",
    "family": "HUMAN_SENSES",
    "mechanisms": ["OVERHEATS"],
    "evidence": "Hot varnish",
    "machine_state": "ONLINE",
}


def technique(world):
    return [Technique.objects.create(**TECHNIQUE).id]


def monitored_row(world):
    row = {"item": f"Bearing {next(NUMBERS)}", "technique": "Ultrasound", "severity": 8}
    row |= {"occurrence": 5, "failure_consequence": "EVIDENT_OPERATIONAL"}
    id = add_rows(world.engineer, world.study, [row])[0]["id"]
    accept_interval(world.engineer, world.study, [id], Inputs(**PF))
    TechniqueChoice.objects.create(study=world.study, row_id=id, primary="Ultrasound")
    return [world.study.id, id]


def first_row(world):
    return {"rows": [world.rows[0]["id"]]}


def round_of_row(world):
    return {"row": monitored_row(world)[1]}


ROUTES = [
    Route("api:techniques", "GET", SIGNED_IN),
    Route("api:techniques", "POST", ADMIN, body=lambda world: TECHNIQUE),
    Route("api:technique", "GET", SIGNED_IN, technique),
    Route("api:technique", "PATCH", ADMIN, technique, lambda world: {"retired": True}),
    Route("api:technique", "DELETE", ADMIN, technique),
    Route("techniques", "GET", SIGNED_IN),
    Route("technique", "GET", SIGNED_IN, technique),
    Route("new-technique", "GET", ADMIN),
    Route("api:task-assistant", "GET", VIEWER, row_id),
    Route("api:task-warnings", "GET", VIEWER, monitored_row),
    Route("api:technique-choices", "GET", VIEWER, study_id, grow=monitored_row),
    Route("api:technique-choices", "POST", ENGINEER, study_id, first_row),
    Route("api:technique-choice", "GET", VIEWER, monitored_row),
    Route("api:technique-choice", "DELETE", ENGINEER, monitored_row),
    Route("api:intervals", "GET", VIEWER, study_id, grow=monitored_row),
    Route("api:intervals", "POST", ENGINEER, study_id, lambda world: PF | first_row(world)),
    Route("api:interval-preview", "POST", VIEWER, study_id, lambda world: PF),
    Route("api:interval", "GET", VIEWER, monitored_row),
    Route("api:interval", "DELETE", ENGINEER, monitored_row),
    Route("api:sampling-rounds", "GET", VIEWER, study_id, grow=monitored_row),
    Route("api:sampling-rounds", "POST", ENGINEER, study_id, round_of_row),
    Route("study-intervals", "GET", VIEWER, study_id, grow=monitored_row),
    Route("study-intervals", "GET", VIEWER, study_id, lambda w: {"show": "rounds"}, monitored_row),
]
