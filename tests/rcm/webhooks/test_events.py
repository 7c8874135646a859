import json

import pytest
from django.db import transaction
from django.db.models import F

from rcm.webhooks import events
from rcm.webhooks.models import Delivery, PlanWatch, Webhook
from studies.revisions.services import approve
from tests.support.cast import complete


def announced():
    return [json.loads(each.body) for each in Delivery.objects.order_by("id")]


def after_a_pause():
    PlanWatch.objects.update(last_edit_at=F("last_edit_at") - events.QUIET)
    events.announce_changed_plans()
    return len(announced())


def test_completing_and_approving_are_announced_to_the_team_alone(
    subscribe, lead, study, rows, outsider
):
    Webhook.objects.create(team=outsider.memberships.get().team, events=["study.completed"])
    subscribe()
    revision = approve(lead, complete(lead, study), 1)
    completed, approved = announced()
    assert (completed["type"], approved["type"]) == ("study.completed", "revision.approved")
    told = [approved["data"][name] for name in ("study", "revision", "by", "content_hash")]
    assert told == [study.id, 1, "lead", revision.content_hash]


def test_a_change_that_is_rolled_back_announces_nothing(subscribe, lead, study, rows):
    subscribe()
    with transaction.atomic():
        complete(lead, study)
        assert len(announced()) == 1
        transaction.set_rollback(True)
    assert announced() == []


def test_many_actions_in_one_change_are_one_event(subscribe, api, url, rows):
    subscribe(events=["action.changed"])
    bodies = [{"row": row["id"], "description": "Fit a guard"} for row in rows]
    first = api.post(url + "actions/", bodies).json()[0]["id"]
    api.patch(f"{url}actions/{first}/", {"owner": "Workshop"})
    added, changed = (each["data"] for each in announced())
    assert added["action_count"] == 4
    assert changed["actions"] == [
        {"id": first, "row": rows[0]["id"], "operation": "update", "fields": ["owner"]}
    ]


@pytest.fixture
def edit(api, url, rows, subscribe):
    subscribe(events=["plan.changed"])
    return lambda **values: api.patch(f"{url}rows/{rows[0]['id']}/", values)


def test_typing_gives_one_plan_event_and_only_for_a_real_change(edit):
    for trade in ("F", "Fit", "Fitter"):
        edit(trade=trade)
        events.announce_changed_plans()
    assert announced() == []
    assert after_a_pause() == after_a_pause() == 1
    edit(trade="Rigger")
    edit(trade="Fitter")
    assert after_a_pause() == 1
    edit(task_name="")
    assert after_a_pause() == 2
    assert announced()[1]["data"]["task_count"] == 3


def test_edits_that_never_pause_are_announced_in_the_end(edit):
    edit(trade="Fitter")
    PlanWatch.objects.update(first_edit_at=F("first_edit_at") - events.LONGEST_WAIT)
    edit(trade="Rigger")
    events.announce_changed_plans()
    assert len(announced()) == 1


def test_an_edit_made_while_the_plan_is_worked_out_is_not_lost(edit, monkeypatch):
    plan_of = events.fresh_plan
    edit(trade="Fitter")
    with monkeypatch.context() as patch:
        patch.setattr(events, "fresh_plan", lambda study: (plan_of(study), edit(trade="Rigger"))[0])
        assert after_a_pause() == 1
    assert after_a_pause() == 2


def test_a_cell_outside_the_plan_starts_no_watch(edit):
    assert edit(failure_effect="Mill down").status_code == 200
    assert not PlanWatch.objects.exists()


def test_a_study_that_never_had_a_task_announces_no_plan(subscribe, api, url):
    subscribe()
    api.post(url + "rows/", {"item": "Pump"})
    assert after_a_pause() == 0


def test_members_cannot_read_an_address_or_a_secret_in_the_change_log(subscribe, api, team):
    secret = subscribe("https://cmms.example/hook?key=hunter2")["secret"]
    logged = api.get(f"/api/v1/teams/{team.id}/changes/1/").content.decode()
    assert "cmms.example" in logged
    assert "hunter2" not in logged
    assert secret.removeprefix("whsec_") not in logged + str(Webhook.objects.values().get())
