"""The worked example, from an empty installation to a completed study, over REST."""

from tests.support.cast import SAG_MILL

ROWS, EXPECTED = SAG_MILL["rows"], SAG_MILL["expected"]
TASK = ["technique", "task_name", "acceptable_limits", "conditional_comments"]


def test_a_client_takes_the_sag_mill_from_an_empty_installation_to_completed(fresh_server):
    made = fresh_server.run("adduser", "integrator", "--team", "Mill", "--role", "engineer")
    api = fresh_server.api(made.stdout.splitlines()[-1])
    assert api.post("assets/", json=SAG_MILL["asset"]).status_code == 201
    study = api.post("studies/", json={"title": "Mill", "asset": SAG_MILL["asset"]["tag"]}).json()
    assert (study["stage"], study["status"]) == (1, "DRAFT")
    url = f"studies/{study['id']}/"
    ids = [row["id"] for row in api.post(url + "rows/", json=[{}] * 4).json()]

    def fill(*names):
        given = [{name: row[name] for name in names if name in row} for row in ROWS]
        changes = [{"id": row_id, **values} for row_id, values in zip(ids, given, strict=True)]
        return api.patch(url + "rows/", json=changes).json()

    def refused():
        response = api.post(url + "advance/")
        assert response.status_code == 409
        assert response.headers["Content-Type"] == "application/problem+json"
        return {(blocker["row"], blocker["field"]) for blocker in response.json()["blockers"]}

    def advanced():
        return api.post(url + "advance/").json()

    assert refused() == {(None, "function_description")}
    fill("item", "function_description")
    assert advanced()["stage"] == 2
    assert refused() == {(None, "failure_mode")}
    fill("functional_failure", "failure_mode")
    assert advanced()["stage"] == 3
    assert refused() == {(None, "failure_effect")}
    fill("failure_effect", "severity", "occurrence", "detection")
    assert advanced()["stage"] == 4
    assert refused() == {(row_id, "strategy_type") for row_id in ids}
    screened = fill("failure_consequence")
    assert screened[3]["rcm_path"] == EXPECTED["fourth_row_without_the_engineers_answer"]
    fill("cbm_economically_viable", "decision_note")
    assert advanced()["stage"] == 5
    assert refused() == {(ids[index], name) for index in (0, 1, 3) for name in TASK}
    fill(*TASK)
    assert advanced()["status"] == "COMPLETED"

    rows = api.get(url + "rows/").json()["results"]
    for name in ("rpn", "rpn_category", "strategy_type", "rcm_path"):
        assert [row[name] for row in rows] == EXPECTED[name]
    summary = api.get(url + "summary/").json()
    assert {name: summary[name] for name in EXPECTED["summary"]} == EXPECTED["summary"]
    assert api.patch(f"{url}rows/{ids[0]}/", json={"severity": 1}).status_code == 409


def test_the_example_loads_ready_to_complete_and_can_be_loaded_again(api):
    api.post("/api/v1/examples/sag-mill/")
    study = api.post("/api/v1/examples/sag-mill/").json()
    assert (study["stage"], study["asset"]) == (5, SAG_MILL["asset"]["tag"])
    summary = api.get(f"/api/v1/studies/{study['id']}/summary/").json()
    assert {name: summary[name] for name in EXPECTED["summary"]} == EXPECTED["summary"]
    assert api.post(f"/api/v1/studies/{study['id']}/advance/").json()["status"] == "COMPLETED"
