from studies.actions.services import add_actions, change_actions
from studies.study.services import create_study
from studies.worksheet.services import add_rows
from tests.access.route import ENGINEER, SIGNED_IN, VIEWER, Route, more_rows, row_id, study_id


def an_action(world, owner="lead"):
    body = {"row_id": world.rows[0]["id"], "description": "Fit a guard", "owner": owner}
    return add_actions(world.engineer, world.study, [body])[0]


def action_id(world):
    return [world.study.id, an_action(world).id]


def new_action(world):
    return {"row": world.rows[0]["id"], "description": "Fit a guard"}


def another_round(world):
    done = {"status": "DONE", "evidence": "Fitted", "ratings": {"occurrence": 1}}
    change_actions(world.engineer, world.study, [{"id": an_action(world).id, **done}])


def more_items(world):
    world.study.refresh_from_db()
    row = {"severity": 9, "occurrence": 9, "detection": 9, "revised_detection": 2, "mode_ratio": 1}
    add_rows(world.engineer, world.study, [row | {"item": f"Part {world.study.row_count}"}])


def another_study(world):
    study = create_study(world.engineer, world.team, "Pump")
    add_rows(world.engineer, study, [{"severity": 2, "occurrence": 3, "detection": 4}])


def one_change(world):
    if not hasattr(world.study, "change"):
        world.study.change = [{"id": an_action(world).id, "owner": "Tooling"}]
    return world.study.change


ROUTES = [
    Route("api:all-actions", "GET", SIGNED_IN, grow=an_action),
    Route("api:my-actions", "GET", SIGNED_IN, grow=an_action),
    Route("api:actions", "GET", VIEWER, study_id, grow=an_action),
    Route("api:actions", "POST", ENGINEER, study_id, new_action),
    Route("api:actions", "PATCH", ENGINEER, study_id, one_change),
    Route("api:track", "POST", ENGINEER, study_id),
    Route("api:action", "GET", VIEWER, action_id),
    Route("api:action", "PATCH", ENGINEER, action_id, lambda world: {"owner": "Tooling"}),
    Route("api:action", "DELETE", ENGINEER, action_id),
    Route("api:rating-rounds", "GET", VIEWER, row_id, grow=another_round),
    Route("my-actions", "GET", SIGNED_IN, grow=an_action),
    Route("study-actions", "GET", VIEWER, study_id, grow=another_round),
    Route("row-actions", "GET", VIEWER, row_id, grow=another_round),
    Route("new-action", "GET", VIEWER, row_id),
    Route("edit-action", "GET", VIEWER, action_id),
    Route("close-action", "GET", VIEWER, action_id),
    Route("api:risk-rollups", "GET", SIGNED_IN, grow=another_study),
    Route("api:risk", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:risk-shortlist", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:risk-groups", "GET", VIEWER, study_id, grow=more_items),
    Route("api:risk-rankings", "GET", VIEWER, study_id, grow=more_rows),
    Route("api:risk-rerated", "GET", VIEWER, study_id, grow=more_items),
    Route("api:item-criticality", "GET", VIEWER, study_id, grow=more_items),
    Route("study-risk", "GET", VIEWER, study_id, grow=more_rows),
]
