from itertools import count

from rcm.monitoring.options import add_options
from rcm.monitoring.services import decide
from studies.worksheet.services import add_rows
from tests.access.route import ENGINEER, VIEWER, Route, row_id, study_id

NUMBERS = count()


def new_option(world):
    return {"technique": f"Test {next(NUMBERS)}", "location": "Drain", "ability": 2}


def option_id(world, option=None):
    row = world.rows[0]["id"]
    [added] = add_options(world.engineer, world.study, row, [option or new_option(world)])
    return [world.study.id, row, added.id]


def tested_row(world):
    return option_id(world)[:2]


def decided_row(world):
    decide(world.engineer, world.study, world.rows[0]["id"], "time_based")
    return row_id(world)


def with_ftir(world):
    return option_id(world, new_option(world) | {"technique": "FTIR"})[:1]


def more_modes(world):
    [row] = add_rows(world.engineer, world.study, [{"severity": 5, "occurrence": 5}])
    add_options(world.engineer, world.study, row["id"], [new_option(world)])
    decide(world.engineer, world.study, row["id"], "time_based")


ROUTES = [
    Route("api:monitoring-options", "GET", VIEWER, row_id, grow=option_id),
    Route("api:monitoring-options", "POST", ENGINEER, row_id, new_option),
    Route("api:monitoring-option", "PATCH", ENGINEER, option_id, lambda world: {"ability": 5}),
    Route("api:monitoring-option", "DELETE", ENGINEER, option_id),
    Route("api:row-monitoring", "GET", VIEWER, row_id, grow=option_id),
    Route("api:row-monitoring", "POST", ENGINEER, row_id, new_option),
    Route("api:monitoring-decision", "PUT", ENGINEER, row_id, lambda w: {"remedy": "time_based"}),
    Route("api:monitoring-decision", "DELETE", ENGINEER, decided_row),
    Route("api:monitoring-task", "POST", ENGINEER, tested_row),
    Route("api:monitoring-programme", "GET", VIEWER, study_id, grow=more_modes),
    Route("api:monitoring-tasks", "POST", ENGINEER, study_id),
    Route("api:monitoring-techniques", "GET", VIEWER, study_id, grow=more_modes),
    Route(
        "api:monitoring-techniques", "PATCH", ENGINEER, with_ftir, lambda w: {"technique": "FTIR"}
    ),
    Route("study-monitoring", "GET", VIEWER, study_id, grow=more_modes),
]
