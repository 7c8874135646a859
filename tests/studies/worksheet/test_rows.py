import pytest
from django.db import IntegrityError

from studies import limits
from studies.worksheet.fields import BY_NAME
from studies.worksheet.models import Row
from studies.worksheet.services import Gesture, apply_gesture
from tests.support.cast import client_for, faults


@pytest.fixture
def row_url(url, rows):
    return f"{url}rows/{rows[0]['id']}/"


def test_the_model_has_exactly_the_described_fields():
    bookkeeping = {"id", "study", "deleted", "version", "position", "extra"}
    assert {field.name for field in Row._meta.concrete_fields} - bookkeeping == set(BY_NAME)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("severity", bad) for bad in (0, 11, -1, 7.5, True, "7", "High", [7], 10**18)),
        ("failure_mode", "a\0b"),
        ("failure_mode", 5),
        pytest.param("failure_mode", "x" * 32_768, id="too long"),
        ("failure_consequence", "SAFETY"),
        ("failure_consequence", {}),
        ("ft_feasible", "maybe"),
        ("interval", 0),
        ("mode_ratio", 1.5),
        ("rpn", 10),
        ("sevrity", 5),
        ("extra", {"owner": "x"}),
    ],
)
def test_a_bad_value_is_named_and_changes_nothing(api, url, row_url, rows, field, value):
    body = {"item": "Changed", field: value}
    assert list(faults(api.post(url + "rows/", body))) == [field]
    assert list(faults(api.patch(row_url, body))) == [field]
    assert api.get(url + "rows/").json()["results"] == rows


def test_a_missing_rating_gives_no_rpn(api, row_url):
    row = api.patch(row_url, {"detection": None}).json()
    assert (row["rpn"], row["rpn_category"], row["criticality"]) == (None, None, 32)


def test_a_bulk_request_is_all_or_nothing_and_names_each_index(api, url):
    response = api.post(url + "rows/", [{"severity": 5}, {"severity": 11}, 3, {"colour": "red"}])
    named = [(fault["index"], fault["field"]) for fault in response.json()["errors"]]
    assert named == [(1, "severity"), (2, None), (3, "colour")]
    assert api.get(url).json()["row_count"] == 0


def test_the_limits_are_named(api, url, monkeypatch):
    assert "10,000" in api.post(url + "rows/", [{}] * 10_001).json()["detail"]
    monkeypatch.setattr(limits, "STUDY_ROWS", 3)
    assert "at most 3 rows" in api.post(url + "rows/", [{}] * 4).json()["detail"]


def test_text_is_stored_exactly(api, url):
    text = " =1+1\t\\N \\. \r\n<b>'\"≤ 电池 😀 "
    created = api.post(url + "rows/", {"item": text}).json()
    api.patch(f"{url}rows/{created['id']}/", {"failure_mode": text})
    stored = api.get(f"{url}rows/{created['id']}/").json()
    assert stored["item"] == stored["failure_mode"] == text


def test_a_safety_failure_never_runs_to_failure_by_any_route(api, url, row_url, rows):
    override = {"strategy_override": "RUN_TO_FAILURE", "decision_note": "Cheap to replace"}
    unsafe = {"failure_consequence": "EVIDENT_SAFETY"}
    assert "never" in faults(api.post(url + "rows/", override | unsafe))["strategy_override"]
    assert api.patch(row_url, override).json()["strategy_type"] == "RUN_TO_FAILURE"
    assert "never" in faults(api.patch(row_url, unsafe))["strategy_override"]
    api.patch(row_url, {"strategy_override": None})
    cleared = api.get(url).json()["change_number"]
    api.patch(row_url, unsafe)
    assert api.post(f"{url}changes/{cleared}/undo/").status_code == 409
    with pytest.raises(IntegrityError):
        Row.objects.filter(id=rows[0]["id"]).update(strategy_type="RUN_TO_FAILURE")


def test_an_override_needs_a_reason(api, row_url):
    assert list(faults(api.patch(row_url, {"strategy_override": "REDESIGN"}))) == ["decision_note"]


def test_edits_to_different_fields_merge_and_one_field_clashes(api, lead, row_url):
    client_for(lead).patch(row_url, {"severity": 9, "version": 1})
    merged = api.patch(row_url, {"occurrence": 5, "version": 1}).json()
    assert (merged["severity"], merged["occurrence"], merged["rpn"]) == (9, 5, 135)
    clash = api.patch(row_url, {"severity": 2, "version": 1})
    assert clash.status_code == 409
    assert clash.json()["conflicts"] == [
        {"row": merged["id"], "field": "severity", "yours": 2, "theirs": 9, "by": "lead"}
    ]


def test_if_match_refuses_on_any_change(api, row_url):
    etag = {"If-Match": api.get(row_url)["ETag"]}
    assert api.patch(row_url, {"severity": 9}, headers=etag).status_code == 200
    assert api.patch(row_url, {"occurrence": 9}, headers=etag).status_code == 412
    assert api.delete(row_url, headers=etag).status_code == 412


def test_a_write_that_changes_nothing_leaves_no_change_set(api, url, row_url):
    number = api.get(url).json()["change_number"]
    assert api.patch(row_url, {"severity": 8}).json()["version"] == 1
    assert api.get(url).json()["change_number"] == number


def test_a_deleted_row_is_restored_to_its_place(api, url, row_url, rows):
    api.delete(row_url)
    assert api.get(row_url).status_code == 404
    api.post(row_url + "restore/")
    assert [row["id"] for row in api.get(url + "rows/").json()["results"]] == [
        r["id"] for r in rows
    ]


@pytest.mark.parametrize(
    ("query", "rpns"), [("", [96, 120, 144, 70]), ("&ordering=-rpn", [144, 120, 96, 70])]
)
def test_paging_gives_each_row_once(api, url, rows, query, rpns):
    seen, address = [], f"{url}rows/?limit=1{query}"
    while address:
        page = api.get(address).json()
        seen, address = seen + [row["rpn"] for row in page["results"]], page["next"]
    assert seen == rpns


@pytest.mark.parametrize("query", ["limit=1001", "limit=x", "cursor=x", "item=%00", "min_rpn=x"])
def test_a_bad_query_is_refused(api, url, query):
    response = api.get(f"{url}rows/?{query}")
    assert (response.status_code, response["Content-Type"]) == (400, "application/problem+json")


def test_removing_a_column_can_be_undone_with_its_text(api, url, row_url):
    api.patch(url, {"extra_columns": [{"label": "Drawing no."}]})
    api.patch(row_url, {"extra": {"drawing_no": "D-17"}})
    number = api.patch(url, {"extra_columns": []}).json()["change_number"]
    assert api.get(row_url).json()["extra"] == {}
    api.post(f"{url}changes/{number}/undo/")
    assert api.get(row_url).json()["extra"] == {"drawing_no": "D-17"}


def test_typed_text_is_read_as_a_person_means_it(api, url, engineer, study):
    label = study.rules.profile.occurrence.ranks[4].label.upper()
    typed = {"severity": " 7 ", "occurrence": label, "ft_feasible": "Yes", "interval": "1,5"}
    apply_gesture(engineer, study, Gesture(create=[typed]))
    [row] = api.get(url + "rows/").json()["results"]
    assert [row[name] for name in typed] == [7, 5, True, 1.5]
