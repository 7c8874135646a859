"""History as people read it: beside a row, and on the study's History tab."""

import pytest
from django.apps import apps
from django.utils.html import strip_tags

from studies.history.models import Change
from studies.history.wording import tell
from studies.study.models import StudyRecord
from tests.support.cast import client_for


@pytest.fixture
def row(url, rows):
    return f"{url}rows/{rows[0]['id']}/"


def events(api, row):
    return api.get(row + "history/").json()["results"]


def differences(event):
    return {each["label"]: (each["before"], each["after"]) for each in event["differences"]}


def words(api, study, **query):
    page = api.get(f"/studies/{study.id}/history/", query)
    assert page.status_code == 200
    return " ".join(strip_tags(page.content.decode()).split())


def test_a_rows_history_says_who_changed_what_in_an_engineers_words(api, lead, row):
    client_for(lead).patch(row, {"occurrence": 2, "failure_consequence": "HIDDEN_SAFETY"})
    changed, added = events(api, row)
    assert (changed["user"], added["user"], added["what"]) == ("lead", "engineer", "Row added")
    told = differences(changed)
    assert told["Occurrence"] == ("4", "2")
    assert told["RPN"] == ("96", "48")
    assert told["Consequence"] == ("Evident, operational", "Hidden, safety")
    assert told["Strategy"] == ("Condition based", "Fixed time")


def test_a_rows_history_shows_what_was_undone_and_outlives_the_row(api, url, row):
    api.patch(row, {"severity": 2})
    api.post(f"{url}changes/{events(api, row)[0]['number']}/undo/")
    api.delete(row)
    told = [(each["what"], each["undone"]) for each in events(api, row)[:3]]
    assert told == [("Row deleted", False), ("Row changed", False), ("Row changed", True)]


def test_what_hangs_on_a_row_is_told_with_names_for_ids(api, lead, row):
    comment = api.post(row + "comments/", {"text": "Check"}).json()
    client_for(lead).patch(f"{row}comments/{comment['id']}/", {"resolved": True})
    resolved, added, _ = events(api, row)
    assert differences(resolved) == {"Resolved by": ("", "lead")}
    assert (added["what"], differences(added)) == ("Comment added", {"Text": ("", "Check")})


def test_every_kind_of_record_has_a_name_of_its_own_in_the_log():
    names = [str(model._meta.verbose_name) for model in apps.get_models()]
    for model in apps.get_models():
        if issubclass(model, StudyRecord):
            assert names.count(str(model._meta.verbose_name)) == 1


def test_a_kind_of_record_that_no_longer_exists_is_still_told(study):
    after = {"on_line": True, "pairs": [{"p_hours": 1.0, "f_hours": 2.5}, {"p_hours": 3}]}
    [told] = tell(study, [Change(subject="old thing", operation="create", before={}, after=after)])
    assert told.what == "Old thing added"
    assert [(each.label, each.after) for each in told.differences] == [
        ("On line", "Yes"),
        ("Pairs", "P hours: 1; F hours: 2.5\nP hours: 3"),
    ]


def test_the_history_tab_offers_undo_only_for_ones_own_changes(api, lead, study, row):
    client_for(lead).patch(row, {"severity": 9})
    assert "Severity 8 → 9" in words(api, study, person="lead")
    assert "Undo" not in words(api, study, person="lead").partition("Severity")[2]
    assert "Undo" in words(client_for(lead), study, person="lead").partition("Severity")[2]
    assert "Severity 8 → 9" not in words(api, study, person="engineer")


def test_the_history_tab_keeps_typed_markup_as_text(api, study, row):
    api.patch(row, {"item": "<b>Gear</b>"})
    assert b"<b>Gear" not in api.get(f"/studies/{study.id}/history/").content
    assert "&lt;b&gt;Gear" in words(api, study)


def test_a_deleted_row_waits_to_be_restored(api, viewer, study, row):
    api.delete(row)
    listed = words(api, study, show="deleted").partition("Teeth worn by abrasion")[2]
    assert "engineer" in listed
    assert listed.endswith("Restore")
    assert not words(client_for(viewer), study, show="deleted").endswith("Restore")


def test_a_large_change_is_read_a_page_at_a_time(api, study, url):
    api.post(url + "rows/", [{"failure_mode": f"Mode {number}."} for number in range(60)])
    study.refresh_from_db()
    assert "See all 60 changes" in words(api, study)
    second = words(api, study, change=study.change_number, page=2)
    assert [number for number in range(60) if f"Mode {number}." in second] == [*range(50, 60)]


def test_odd_addresses_of_the_history_tab_are_answered_plainly(api, study):
    address = f"/studies/{study.id}/history/"
    for query in ("show=x", "show=change", "change=99", "change=-1", "change=" + "9" * 30):
        assert api.get(f"{address}?{query}").status_code == 404
    assert "Nobody of that name" in words(api, study, person="stranger", page="x")
