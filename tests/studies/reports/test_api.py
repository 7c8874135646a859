import pytest

from studies.jobs.models import StoredFile
from studies.reports import making
from studies.revisions.services import reopen
from tests.studies.reports.files import exported, report
from tests.support.cast import client_for, complete, faults, finish


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "format"),
        ({"format": "docx"}, "format"),
        ({"format": ["pdf"]}, "format"),
        ({"format": "pdf", "revision": 1}, "revision"),
        ({"format": "pdf", "revision": 10**30}, "revision"),
        ({"format": "pdf", "colour": True}, "colour"),
    ],
)
def test_a_bad_order_is_refused_by_field(api, url, body, field):
    assert list(faults(api.post(f"{url}reports/", body))) == [field]


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ('../..\\Pump "A";\r\nSet-Cookie: x', 'filename="Pump-A-Set-Cookie-x-rev1-draft.csv"'),
        ("Pompe à eau", "filename*=utf-8''Pompe-%C3%A0-eau-rev1-draft.csv"),
        ("???", 'filename="study-rev1-draft.csv"'),
        ("x" * 300, f'filename="{"x" * 60}-rev1-draft.csv"'),
    ],
    ids=["path", "accent", "nothing left", "long"],
)
def test_the_file_has_a_safe_name(api, url, study, title, name):
    study.title = title
    study.save()
    assert report(api, url, "csv")[1]["Content-Disposition"] == f"attachment; {name}"


def test_a_frozen_revision_is_exported_as_it_was(api, url, study, rows, lead):
    reopen(lead, complete(lead, study))
    api.patch(f"{url}rows/{rows[0]['id']}/", {"item": "Renamed"})
    assert b"Renamed" not in exported(api, url, "csv", revision=1)
    assert b"Renamed" in exported(api, url, "csv")
    listed = api.get(f"{url}reports/").json()["results"]
    assert [(each["revision"], each["file_name"]) for each in listed] == [
        (None, "Mill-drive-rev2-draft.csv"),
        (1, "Mill-drive-rev1.csv"),
    ]


def test_a_report_cancelled_midway_leaves_no_file(api, url, monkeypatch):
    started, write = api.post(f"{url}reports/", {"format": "csv"}), making.write_csv
    (waiting,) = api.get(f"{url}reports/").json()["results"]
    assert (waiting["state"], waiting["file_name"], waiting["warnings"]) == ("queued", None, [])
    assert api.delete(f"{url}reports/{waiting['id']}/").status_code == 409

    def cancel_then_write(*arguments):
        api.post(f"{started['Location']}cancel/")
        return write(*arguments)

    monkeypatch.setattr(making, "write_csv", cancel_then_write)
    assert finish(api, started)["state"] == "cancelled"
    assert not StoredFile.objects.exists()


def test_a_viewer_makes_a_report_and_deletes_it_with_its_file(viewer, url):
    client = client_for(viewer)
    job, _ = report(client, url, "csv")
    assert client.delete(f"{url}reports/{job['id']}/").status_code == 204
    assert client.get(job["result_url"]).status_code == 404
    assert not StoredFile.objects.exists()
