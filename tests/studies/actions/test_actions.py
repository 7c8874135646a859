from datetime import date

import pytest

from studies.actions.report import blocks
from studies.revisions.content import content_of
from studies.study.models import Study
from studies.study.services import create_study
from tests.support.cast import client_for, complete, faults

ROW = {
    "function_description": "Clamp the gear",
    "failure_mode": "Bolt left out",
    "failure_effect": "The gear walks off",
    **{"severity": 5, "occurrence": 5, "detection": 4},
}
PLAN = {"owner": "engineer", "due_date": "2020-01-31"}
DONE = {"status": "DONE", "evidence": "Trial 14"}


@pytest.fixture
def study(engineer, team):
    columns = [{"label": "Who"}, {"label": "When"}]
    return create_study(engineer, team, "Assembly", kind="process", extra_columns=columns)


@pytest.fixture
def row(api, url):
    return api.post(url + "rows/", ROW).json()["id"]


@pytest.fixture
def raise_action(api, url, row):
    def raised(**values):
        answer = api.post(url + "actions/", {"row": row, "description": "Count bolts"} | values)
        assert answer.status_code == 201, answer.content
        return f"{url}actions/{answer.json()['id']}/"

    return raised


def results(api, address):
    return api.get(address).json()["results"]


def rounds(api, url, row):
    return [(s["source"], s["rpn"]) for s in results(api, f"{url}rows/{row}/rating-rounds/")]


def blockers(api, url):
    """Advance as far as the gates allow."""
    while (answer := api.post(url + "advance/")).status_code == 200:
        if answer.json()["status"] == "COMPLETED":
            return []
    return [(blocker["stage"], blocker["field"]) for blocker in answer.json()["blockers"]]


def test_a_row_at_the_threshold_needs_an_action_with_an_owner_and_a_date(api, url, raise_action):
    api.post(url + "rows/", ROW | {"detection": 3})
    raise_action(status="CANCELLED", evidence="Too costly")
    assert blockers(api, url) == [(4, "no_action_reason")]
    assert "needs an action" in api.get(url + "summary/").text
    action = raise_action()
    assert "needs an action" not in api.get(url + "summary/").text
    assert blockers(api, url) == [(5, "owner"), (5, "due_date")]
    api.patch(action, PLAN)
    assert blockers(api, url) == []


def test_a_recommendation_passes_stage_4_but_must_be_tracked_to_pass_stage_5(api, url, row):
    api.patch(f"{url}rows/{row}/", {"recommended_action": "None."})
    assert blockers(api, url) == [(4, "no_action_reason")]
    api.patch(f"{url}rows/{row}/", {"recommended_action": "Count bolts"})
    assert blockers(api, url) == [(5, "recommended_action")]
    assert api.post(url + "actions/from-recommendations/", PLAN).json()["created"] == 1
    assert api.post(url + "actions/from-recommendations/", PLAN).json()["created"] == 0
    assert blockers(api, url) == []


def test_tracking_reads_owners_and_dates_from_the_sheet_and_guesses_no_date(api, url):
    cells = [{"who": "Tooling", "when": "2027-03-04"}, {"when": "03/04/2027"}, {}]
    made = api.post(url + "rows/", [{"recommended_action": "加防错", "extra": c} for c in cells])
    body = PLAN | {"owner_column": "who", "due_date_column": "when"}
    answer = api.post(url + "actions/from-recommendations/", body).json()
    assert answer == {"created": 3, "unread_dates": [made.json()[1]["id"]]}
    assert [(each["owner"], each["due_date"]) for each in results(api, url + "actions/")] == [
        ("Tooling", "2027-03-04"),
        ("engineer", None),
        ("engineer", "2020-01-31"),
    ]


def test_every_round_is_kept_and_the_last_is_the_rows_revised_rating(api, url, row, raise_action):
    api.patch(f"{url}rows/{row}/", {"revised_detection": 3})
    api.patch(raise_action(), DONE | {"ratings": {"occurrence": 2}})
    api.patch(raise_action(), DONE | {"ratings": {"detection": 1}})
    kept = [("initial", 100), ("worksheet", 75), ("action", 30), ("action", 10)]
    assert rounds(api, url, row) == kept
    now = api.patch(f"{url}rows/{row}/", {"revised_occurrence": 1}).json()
    assert (now["rpn"], now["revised_rpn"]) == (100, 5)
    assert rounds(api, url, row) == [*kept, ("worksheet", 5)]


def test_undoing_a_closure_takes_back_the_status_and_the_ratings(api, url, row, raise_action):
    action = raise_action()
    api.patch(action, DONE | {"ratings": {"occurrence": 2}})
    number = Study.objects.get().change_number
    assert api.post(f"{url}changes/{number}/undo/").status_code < 300
    assert (api.get(action).json()["status"], api.get(action).json()["closed_on"]) == ("OPEN", None)
    assert rounds(api, url, row) == [("initial", 100)]


def test_a_round_cannot_be_undone_from_under_a_later_one(api, url, row, raise_action):
    api.patch(raise_action(), DONE | {"ratings": {"detection": 2}})
    number = Study.objects.get().change_number
    api.patch(raise_action(), DONE | {"ratings": {"occurrence": 1}})
    assert api.post(f"{url}changes/{number}/undo/").status_code == 409


def test_bad_changes_are_refused_by_field_and_change_nothing(api, url, row, raise_action):
    action = raise_action()
    before = api.get(action).json()
    for change, field in [
        ({"status": "DONE"}, "evidence"),
        ({"ratings": {"occurrence": 2}}, "ratings"),
        (DONE | {"ratings": {}}, "ratings"),
        (DONE | {"ratings": {"severity": 11}}, "ratings.severity"),
        ({"due_date": "31/01/2027"}, "due_date"),
        ({"description": " "}, "description"),
        ({"owner": "a\0"}, "owner"),
    ]:
        assert list(faults(api.patch(action, change))) == [field]
    assert api.get(action).json() == before
    assert rounds(api, url, row) == [("initial", 100)]


def test_a_bulk_request_is_all_or_nothing_and_keeps_to_its_study(api, url, row):
    other = api.post("/api/v1/studies/", {"title": "Other"}).json()["id"]
    foreign = api.post(f"/api/v1/studies/{other}/rows/", ROW).json()["id"]
    refused = api.post(url + "actions/", [{"row": r, "description": "x"} for r in (row, foreign)])
    assert [(e["index"], e["field"]) for e in refused.json()["errors"]] == [(1, "row")]
    assert results(api, url + "actions/") == []
    made = api.post(url + "actions/", [{"row": row, "description": "x"}] * 2).json()
    changed = api.patch(url + "actions/", [{"id": each["id"], **PLAN} for each in made]).json()
    assert [each["overdue"] for each in changed] == [True, True]


def test_a_completed_study_takes_progress_but_no_new_ratings(api, engineer, study, raise_action):
    action = raise_action(**PLAN)
    complete(engineer, study)
    assert api.patch(action, DONE | {"ratings": {"occurrence": 2}}).status_code == 409
    assert api.patch(action, {"due_date": "2030-01-01"}).status_code == 409
    assert api.patch(action, DONE).json()["awaits_ratings"]
    assert content_of(study).records["action"][0]["status"] == "OPEN"


def test_my_overdue_actions_are_mine_late_and_unfinished(api, lead, url, row, raise_action):
    raise_action(**PLAN | {"owner": "Engineer", "description": "<b>Late</b>"})
    raise_action(**PLAN | DONE)
    raise_action(**PLAN | {"due_date": "2999-01-01"})
    raise_action(**PLAN | {"owner": "Tooling"})
    mine = results(api, "/api/v1/actions/mine/?state=overdue")
    assert [each["description"] for each in mine] == ["<b>Late</b>"]
    assert "&lt;b&gt;Late" in api.get("/").text
    assert "My overdue actions" not in client_for(lead).get("/").text
    api.delete(f"{url}rows/{row}/")
    assert results(api, "/api/v1/actions/mine/") == []


def test_a_redesign_invites_an_action_until_it_has_one(api):
    study = api.post("/api/v1/studies/", {"title": "Mill"}).json()["id"]
    harmful = {"failure_consequence": "EVIDENT_SAFETY", "severity": 2, "occurrence": 1}
    row = api.post(f"/api/v1/studies/{study}/rows/", harmful).json()["id"]
    assert "Redesigns with no action" in api.get(f"/studies/{study}/actions/").text
    api.post(f"/api/v1/studies/{study}/actions/", {"row": row, "description": "Fit a guard"})
    assert "Redesigns with no action" not in api.get(f"/studies/{study}/actions/").text


def test_the_report_lists_actions_and_rounds(api, study, raise_action):
    api.patch(raise_action(**PLAN), DONE | {"ratings": {"occurrence": 2}})
    actions, chart, _, kept = blocks(content_of(study))
    assert actions.rows[0][2:6] == ["Count bolts", "engineer", date(2020, 1, 31), "Done"]
    assert [line[6] for line in kept.rows] == [100, 40]
    assert chart.spec["data"]["values"][0]["Current"] == 40
