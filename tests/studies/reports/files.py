import io
import shutil
import subprocess

import openpyxl
import pytest

from tests.support.cast import finish


def report(client, url, format, **order):
    """The finished job, and the response that downloads its file."""
    job = finish(client, client.post(f"{url}reports/", {"format": format, **order}))
    assert job["state"] == "succeeded", job["error"]
    return job, client.get(job["result_url"])


def exported(client, url, format, **order):
    return report(client, url, format, **order)[1].content


def pages_of(pdf):
    """Each page's text, as Poppler reads it."""
    if not shutil.which("pdftotext"):
        pytest.skip("Poppler's pdftotext is not installed")
    done = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True
    )
    pages = done.stdout.decode().replace("\u200b", "").split("\f")[:-1]
    return [" ".join(page.split()) for page in pages]


def workbook(client, url, *, data_only=False, **order):
    data = exported(client, url, "xlsx", **order)
    return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only)
