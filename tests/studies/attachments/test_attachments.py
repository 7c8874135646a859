import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from studies import limits
from studies.jobs.models import StoredFile
from tests.support.cast import complete, faults

PNG = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(20)
SVG = b'<svg xmlns="http://www.w3.org/2000/svg"><script>document.title = 1</script></svg>'
ON_ASSETS = "/api/v1/asset-attachments/"


@pytest.fixture
def files(url, rows):
    return f"{url}rows/{rows[0]['id']}/attachments/"


def attach(api, address, name, content, claimed="image/png", **fields):
    body = {"file": SimpleUploadedFile(name, content, claimed), **fields}
    return api.post(address, body, format="multipart")


def test_a_file_comes_back_byte_for_byte_under_its_name(api, files):
    content = bytes(range(256))
    made = attach(api, files, "Rodamiento nº 2.pdf", content).json()
    assert made["sha256"] == hashlib.sha256(content).hexdigest()
    served = api.get(made["url"])
    assert served.content == content
    assert served["Content-Disposition"].endswith("Rodamiento%20n%C2%BA%202.pdf")


@pytest.mark.parametrize(("name", "claimed"), [("a.svg", "image/svg+xml"), ("a.png", "image/png")])
def test_what_a_browser_could_run_is_only_ever_a_download(api, files, name, claimed):
    served = api.get(attach(api, files, name, SVG, claimed).json()["url"] + "?inline=true")
    assert served["Content-Type"] == "application/octet-stream"
    assert served["Content-Disposition"].startswith("attachment")
    assert served["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in served["Content-Security-Policy"]


def test_a_photo_is_known_by_its_bytes_and_shown_as_one(api, files):
    address = attach(api, files, "photo.html", PNG, "text/html").json()["url"]
    served = api.get(address + "?inline=true", HTTP_ACCEPT="image/png")
    assert served["Content-Type"] == "image/png"
    assert served["Content-Disposition"].startswith("inline")


def test_an_empty_missing_or_oversized_file_is_refused(api, files, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 10)
    assert faults(attach(api, files, "a.png", b"")) == {"file": "The file is empty."}
    assert "file" in faults(api.post(files, {}, format="multipart"))
    assert attach(api, files, "a.png", PNG).status_code == 413
    assert not StoredFile.objects.exists()


def test_undo_brings_back_a_file_removed_from_a_row(api, study, url, files):
    address = attach(api, files, "a.png", PNG).json()["url"]
    api.delete(address)
    assert api.get(address).status_code == 404
    study.refresh_from_db()
    api.post(f"{url}changes/{study.change_number}/undo/")
    assert api.get(address).content == PNG


def test_a_completed_study_keeps_its_files_as_they_are(api, lead, study, files):
    address = attach(api, files, "a.png", PNG).json()["url"]
    complete(lead, study)
    assert attach(api, files, "b.png", PNG).status_code == 409
    assert api.delete(address).status_code == 409
    assert api.get(address).content == PNG


def test_an_assets_file_is_listed_by_tag_and_destroyed_when_removed(api):
    for tag in ("P-1", "P-2"):
        api.post("/api/v1/assets/", {"tag": tag, "name": "Pump"})
    assert "asset" in faults(attach(api, ON_ASSETS, "a.png", PNG, asset="P-3"))
    made = attach(api, ON_ASSETS, "a.png", PNG, asset="P-1").json()
    assert api.get(ON_ASSETS + "?asset=P-1").json()["results"] == [made]
    assert api.get(ON_ASSETS + "?asset=P-2").json()["results"] == []
    assert api.delete(made["url"]).status_code == 204
    assert not StoredFile.objects.exists()
