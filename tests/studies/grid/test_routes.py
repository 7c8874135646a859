"""The routes that the open worksheet uses."""

from datetime import timedelta

import pytest
from django.db.models import F

from studies.grid import presence, selectors
from studies.grid.models import Presence
from studies.study.services import create_study
from studies.worksheet.services import add_rows
from tests.support.cast import client_for, faults


def cells(block, name):
    column = block["columns"][name]
    values = column["values"]
    picks = column.get("picks") or (range(len(values)) if values[1:] else [0] * block["count"])
    return [values[pick] for pick in picks]


@pytest.fixture
def edit(api, url):
    return lambda **gesture: api.post(url + "edits/", gesture)


def test_blocks_hold_the_same_rows_as_the_list(api, url, rows):
    first = api.get(url + "sheet/?limit=3").json()
    rest = api.get(url + "sheet/", {"after": first["next"]}).json()

    assert rest["next"] is None
    for name in ("id", "failure_mode", "rpn", "assumed_answers", "extra"):
        assert cells(first, name) + cells(rest, name) == [row[name] for row in rows]


def test_a_gesture_or_an_undo_sent_twice_is_applied_once(api, url, edit):
    sent = [edit(key="a", create=[{"item": "Pump", "severity": "7"}]).json() for _ in range(2)]
    assert sent[0] == sent[1]
    assert api.get(url).json()["row_count"] == 1

    undone = [edit(undo=sent[0]["number"]).json() for _ in range(2)]
    assert undone[0] == undone[1]
    assert cells(undone[0]["rows"], "deleted") == [True]
    assert api.get(url).json()["change_number"] == sent[0]["number"] + 1


def test_an_undo_is_refused_once_built_on_and_goes_alone(lead, url, edit):
    added = edit(create=[{"item": "Pump"}]).json()
    client_for(lead).patch(f"{url}rows/{added['created'][0]}/", {"severity": 4})

    assert edit(undo=added["number"]).status_code == 409
    assert "undo" in faults(edit(undo=added["number"], delete=added["created"]))


def test_a_fault_is_counted_through_updates_then_new_rows(edit, rows):
    update = [{"id": rows[0]["id"], "values": {"item": "Pump"}}]
    errors = edit(update=update, create=[{}, {"severity": "1,500"}]).json()["errors"]

    assert [(error["index"], error["field"]) for error in errors] == [(2, "severity")]


def test_a_clash_names_both_values_and_the_other_author(lead, url, edit, rows):
    row = rows[0]
    client_for(lead).patch(f"{url}rows/{row['id']}/", {"item": "Theirs"})
    patch = {"id": row["id"], "values": {"item": "Mine"}, "seen": {"item": row["item"]}}

    refusal = edit(update=[patch]).json()
    assert cells(refusal["rows"], "item") == ["Theirs"]
    assert refusal["conflicts"] == [
        {"row": row["id"], "field": "item", "yours": "Mine", "theirs": "Theirs", "by": "lead"}
    ]


def test_a_deleted_row_is_restored_and_edited_in_one_change_that_undoes(edit, rows):
    row = rows[0]["id"]
    edit(delete=[row])
    result = edit(restore=[row], update=[{"id": row, "values": {"item": "Back"}}]).json()
    assert (cells(result["rows"], "item"), cells(result["rows"], "deleted")) == (["Back"], [False])

    assert cells(edit(undo=result["number"]).json()["rows"], "deleted") == [True]


def test_edits_queued_by_one_person_are_never_saved_as_another(edit):
    assert edit(author="lead", create=[{"item": "Pump"}]).status_code == 403


@pytest.mark.parametrize(
    "gesture",
    [
        {"update": [{"id": 2**70, "values": {}}]},
        {"update": [{"id": 1}]},
        {"create": [{"item": "a\0b"}]},
        {"create": [{"failure_rate": "nan"}]},
        {"create": [{"severity": "1e999"}]},
        {"create": [{}], "after": 2**62},
        {"key": "a\0"},
        {"undo": 0},
    ],
)
def test_a_malformed_gesture_is_refused(edit, gesture):
    assert edit(**gesture).status_code == 400


def test_news_holds_changed_rows_or_asks_for_a_reload(api, url, study, edit, rows, monkeypatch):
    address = f"{url}live/?after={study.change_number}"
    assert "rows" not in api.get(address).json()
    edit(delete=[rows[0]["id"]], update=[{"id": rows[1]["id"], "values": {"item": "Pump"}}])

    block = api.get(address).json()["rows"]
    changed = dict(zip(cells(block, "id"), cells(block, "deleted"), strict=True))
    assert changed == {rows[0]["id"]: True, rows[1]["id"]: False}
    monkeypatch.setattr(selectors, "MOST_LIVE_CHANGES", 1)
    assert api.get(address).json()["reload"]


def test_news_says_whether_only_rows_have_changed(api, url, study, edit, rows):
    address = f"{url}live/?after={study.change_number}"
    edit(update=[{"id": rows[1]["id"], "values": {"item": "Pump"}}])
    assert api.get(address).json()["rows_only"]
    api.post(f"{url}rows/{rows[0]['id']}/comments/", {"text": "Seen twice"})
    assert not api.get(address).json()["rows_only"]


def test_telling_ones_place_can_bring_the_news(api, url, study, edit, rows, viewer):
    query, theirs = f"?after={study.change_number}", client_for(viewer)
    edit(update=[{"id": rows[1]["id"], "values": {"item": "Pump"}}])
    assert theirs.put(url + "presence/", {"row": 4, "field": "item"}).status_code == 204

    news = theirs.put(f"{url}presence/{query}", {"row": 5}).json()
    assert news == theirs.get(f"{url}live/{query}").json()
    assert cells(news["rows"], "item") == ["Pump"]
    assert api.get(url + "live/").json()["present"] == [{"user": "viewer", "row": 5, "field": None}]


def test_a_colleague_is_present_until_they_fall_silent(api, url, viewer):
    client_for(viewer).put(url + "presence/", {"row": 5, "field": "item"})
    api.put(url + "presence/", {})
    assert api.get(url + "live/").json()["present"] == [
        {"user": "viewer", "row": 5, "field": "item"}
    ]

    Presence.objects.update(seen_at=F("seen_at") - presence.GONE_AFTER - timedelta(seconds=1))
    assert api.get(url + "live/").json()["present"] == []


def test_suggestions_come_from_the_teams_own_studies(api, url, engineer, team, outsider):
    ours = create_study(engineer, team, "Earlier")
    add_rows(engineer, ours, [{"item": text} for text in ("Oil pump", "Oil pump", "Pump 2", "Fan")])
    theirs = create_study(outsider, outsider.memberships.get().team, "Secret")
    add_rows(outsider, theirs, [{"item": "Pump of another plant"}])

    found = api.get(url + "suggestions/?field=item&q=pum").json()
    assert found == {"suggestions": ["Pump 2", "Oil pump"], "complete": True}
    add_rows(engineer, ours, [{"item": f"Pump {number}"} for number in range(9)])
    assert not api.get(url + "suggestions/?field=item&q=pum").json()["complete"]
    assert api.get(url + "suggestions/?field=item&q=%00").status_code == 400
