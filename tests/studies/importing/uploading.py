"""Send files as a REST client would, and run the job that follows."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.cast import finish

PUMP = """
Item | Failure mode | Cause | Severity | Occurrence | Detection | Supplier
Pump | Seal leaks | Wear | 7 | 3 | 2 | Acme
Pump | Shaft breaks | Fatigue | 9 | 2 | 6 |
"""


def send(client, address, content, name="sheet.csv", **fields):
    body = {k: json.dumps(v) if isinstance(v, dict) else v for k, v in fields.items()}
    if content is not None:
        body["file"] = SimpleUploadedFile(name, content)
    return client.post(address, body, format="multipart")


def attempt(client, address, content, **fields):
    """The ended job, with its result."""
    job = finish(client, send(client, address, content, **fields))
    return client.get(f"/api/v1/imports/{job['id']}/").json()


def imported(client, address, content, **fields):
    """The result of an import that must succeed."""
    job = attempt(client, address, content, **fields)
    assert job["state"] == "succeeded", job["error"]
    return client.get(job["result_url"]).json()


def rows_in(client, study_id):
    return client.get(f"/api/v1/studies/{study_id}/rows/?limit=1000").json()["results"]
