import json

import pytest

from studies import limits
from studies.jobs.models import Job
from studies.jobs.running import Run, run_job
from studies.study.models import Study
from studies.worksheet import editing
from tests.studies.importing.reading.files import FORMS, as_csv, as_xlsx
from tests.studies.importing.uploading import PUMP, attempt, imported, rows_in, send
from tests.support.cast import client_for, complete, faults, shared_file

EXPECTED = json.loads((FORMS.parent / "expected.json").read_text("utf-8"))
NEW_STUDY = "/api/v1/studies/imports/"


@pytest.fixture
def imports(url):
    return f"{url}imports/"


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_known_answers(api, imports, name):
    path = FORMS.parent / name if name.startswith("forms/") else shared_file(f"worksheets/{name}")
    result = imported(api, imports, path.read_bytes(), name=path.name)
    rows, expected = rows_in(api, result["study"]), dict(EXPECTED[name])
    warned = {warning["cell"] for warning in result["warnings"]}
    assert warned >= {*expected.pop("warned_cells", [])}
    if "ragged" in name:
        assert {"21", "63"} <= {cell.lstrip("ABCDEFGHIJK") for cell in warned}
    rpns = [row["rpn"] for row in rows if row["rpn"]]
    totals = {"scored_rows": len(rpns), "rpn_sum": sum(rpns), "note": expected["note"]}
    found = {key: totals[key] if key in totals else [row[key] for row in rows] for key in expected}
    assert found == expected


def test_a_rating_that_cannot_be_read_keeps_its_row_and_its_text(api, study, imports):
    result = imported(api, imports, as_csv(PUMP.replace("| 9 |", "| 12 |")))
    (warning,) = result["warnings"]
    assert warning["cell"] == "D3"
    assert "12" in warning["message"]
    row = rows_in(api, study.id)[1]
    assert (row["severity"], row["rpn"]) == (None, None)
    assert "12" in row["import_note"]


def test_a_dry_run_shows_the_reading_and_changes_nothing(api, study, url, imports):
    before = api.get(url).json()
    result = imported(api, imports, as_csv(PUMP), dry_run=True)
    assert (result["mapping"]["Cause"], result["mapping"]["Supplier"]) == ("failure_cause", "extra")
    assert [row["cells"]["rpn"] for row in result["sample"]["rows"]] == [42, 108]
    assert (api.get(url).json(), rows_in(api, study.id)) == (before, [])


def test_a_previewed_upload_is_accepted_without_sending_it_again(api, lead, study, imports):
    preview = attempt(api, imports, as_csv(PUMP), dry_run=True)
    assert "upload" in faults(send(client_for(lead), imports, None, upload=preview["id"]))
    imported(api, imports, None, upload=preview["id"], mapping={"Cause": "failure_effect"})
    assert [row["failure_effect"] for row in rows_in(api, study.id)] == ["Wear", "Fatigue"]


def test_undo_takes_back_the_rows_the_columns_and_the_profile(api, study, url, imports):
    content = as_csv(PUMP.translate(str.maketrans("679", "345")))
    result = imported(api, imports, content, profile="standard-5")
    assert rows_in(api, study.id)[0]["extra"] == {"supplier": "Acme"}
    assert api.get(url).json()["profile"] == "standard-5"
    assert api.post(f"{url}changes/{result['change_number']}/undo/").status_code in (200, 201)
    after = api.get(url).json()
    assert (after["profile"], after["extra_columns"]) == ("standard-10", [])
    assert rows_in(api, study.id) == []


def test_several_sheets_go_into_one_study(api, study, imports):
    fan = "Failure mode | S | O | D\nBlade cracks | 8 | 2 | 2"
    book = as_xlsx({"Pump": PUMP, "Notes": "Nothing here", "Fan": fan})
    imported(api, imports, book, sheet=["Fan", "Pump"])
    assert [row["rpn"] for row in rows_in(api, study.id)] == [42, 108, 32]


def test_a_file_that_was_imported_before_gets_a_notice(api, imports):
    imported(api, imports, as_csv(PUMP))
    assert "before" in imported(api, imports, as_csv(PUMP), dry_run=True)["notices"][0]


def test_an_import_over_the_row_limit_leaves_nothing(api, url, rows, imports, monkeypatch):
    before = api.get(url).json()
    monkeypatch.setattr(limits, "STUDY_ROWS", 5)
    assert "at most 5 rows" in attempt(api, imports, as_csv(PUMP))["error"]
    assert api.get(url).json() == before


def test_an_import_that_is_cancelled_while_it_writes_leaves_nothing(api, imports, monkeypatch):
    job = send(api, NEW_STUDY, as_csv(PUMP)).json()
    studies, create_rows = Study.objects.count(), editing.create_rows

    def cancelled_meanwhile(*arguments, **options):
        create_rows(*arguments, **options)
        monkeypatch.setattr(Run, "still_mine", lambda run: Job.objects.none())

    monkeypatch.setattr(editing, "create_rows", cancelled_meanwhile)
    run_job(job["id"])
    assert Job.objects.get(id=job["id"]).result is None
    assert Study.objects.count() == studies


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        (b"PK\x03\x04 cut short", {}, "damaged"),
        (b"", {}, "empty"),
        (b"just,some\nwords,here", {}, "No worksheet header"),
        (as_csv(PUMP), {"sheet": "Fan"}, "no sheet named"),
        (as_csv(PUMP), {"mapping": {"Colour": "item"}}, "not in the file"),
    ],
)
def test_a_failed_import_names_the_cause_and_makes_no_study(api, content, fields, cause):
    job = attempt(api, NEW_STUDY, content, **fields)
    assert job["state"] == "failed"
    assert cause in job["error"]
    assert not Study.objects.exists()


@pytest.mark.parametrize(
    "fields",
    [
        {"mapping": "{not json"},
        {"mapping": "[1]"},
        {"mapping": {"a\0": "item"}},
        {"dry_run": "perhaps"},
        {"header_row": 0},
        {"profile": "none-such"},
        {"colour": "red"},
    ],
    ids=str,
)
def test_a_bad_request_is_refused_before_a_job_starts(api, imports, fields):
    assert [*faults(send(api, imports, as_csv(PUMP), **fields))] == [*fields]
    assert not Job.objects.exists()


def test_a_completed_study_takes_no_import(api, lead, study, rows, imports):
    job = send(api, imports, as_csv(PUMP)).json()
    complete(lead, study)
    run_job(job["id"])
    assert "completed" in Job.objects.get(id=job["id"]).error
    assert send(api, imports, as_csv(PUMP)).status_code == 409


def test_a_new_study_is_named_after_the_file_and_fits_its_scale(api):
    content = as_csv("Failure mode | S | O | D\nLeaks | 4 | 2 | 3")
    assert imported(api, NEW_STUDY, content, dry_run=True)["profile"] == "standard-5"
    assert not Study.objects.exists()
    imported(api, NEW_STUDY, content, name="Feed_pump.csv")
    study = Study.objects.get()
    assert (study.title, study.profile.slug, study.row_count) == ("Feed pump", "standard-5", 1)


def test_a_saved_mapping_is_offered_for_the_same_headings_and_can_be_used(api, study, imports):
    content = as_csv("Thing | What | Alpha | Beta | Gamma\nPump | Leaks | 2 | 3 | 4")
    fields = ["item", "failure_mode", "severity", "occurrence", "detection"]
    mapping = dict(zip(["Thing", "What", "Alpha", "Beta", "Gamma"], fields, strict=True))
    saved = api.post("/api/v1/import-mappings/", {"name": "Ours", "mapping": mapping}).json()
    assert attempt(api, imports, content, dry_run=True)["result"]["saved_mappings"] == [saved["id"]]
    imported(api, imports, content, saved_mapping=saved["id"])
    assert [row["rpn"] for row in rows_in(api, study.id)] == [24]
