import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.cast import client_for, complete, faults


@pytest.fixture
def row(url, rows):
    return f"{url}rows/{rows[0]['id']}/"


@pytest.fixture
def comment(api, row):
    made = api.post(row + "comments/", {"text": "Seen twice last year"})
    return f"{row}comments/{made.json()['id']}/"


def texts(api, address):
    return [each["text"] for each in api.get(address).json()["results"]]


def test_a_teammate_resolves_and_reopens_a_comment(api, lead, url, row, comment):
    assert api.get(row + "counts/").json()["open_comments"] == 1
    assert client_for(lead).patch(comment, {"resolved": True}).json()["resolved_by"] == "lead"
    assert texts(api, url + "comments/?resolved=false") == []
    assert api.get(row + "counts/").json()["open_comments"] == 0
    api.patch(comment, {"resolved": False})
    assert texts(api, url + "comments/?resolved=false") == ["Seen twice last year"]


def test_the_studys_counts_list_only_rows_with_open_comments_or_files(api, url, row, rows, comment):
    api.post(row + "comments/", {"text": "And once this year"})
    drawing = {"file": SimpleUploadedFile("drawing.pdf", b"%PDF-1.7")}
    api.post(f"{url}rows/{rows[1]['id']}/attachments/", drawing, format="multipart")
    with_file = {"row": rows[1]["id"], "open_comments": 0, "attachments": 1}
    assert api.get(url + "counts/").json()["rows"] == [
        {"row": rows[0]["id"], "open_comments": 2, "attachments": 0},
        with_file,
    ]

    api.patch(comment, {"resolved": True})
    [_, second] = api.get(row + "comments/").json()["results"]
    api.delete(f"{row}comments/{second['id']}/")
    assert api.get(url + "counts/").json()["rows"] == [with_file]


def test_only_its_author_rewords_or_deletes_a_comment(api, lead, row, comment):
    assert client_for(lead).patch(comment, {"text": "Never seen"}).status_code == 403
    assert client_for(lead).delete(comment).status_code == 403
    assert api.patch(comment, {"text": "Seen three times"}).json()["edited_at"]
    assert api.delete(comment).status_code == 204
    assert texts(api, row + "comments/") == []


def test_a_bad_comment_is_refused(api, row):
    for text in ("", "  \n", None, "a\0b", "x" * 32_768, ["list"]):
        assert "text" in faults(api.post(row + "comments/", {"text": text}))
    assert texts(api, row + "comments/") == []


def test_a_comment_is_found_only_under_its_own_row(api, rows, comment):
    elsewhere = comment.replace(f"rows/{rows[0]['id']}/", f"rows/{rows[1]['id']}/")
    assert api.patch(elsewhere, {"resolved": True}).status_code == 404


def test_comments_leave_and_return_with_their_row(api, url, row, comment):
    api.delete(row)
    assert texts(api, url + "comments/") == []
    api.post(row + "restore/")
    assert texts(api, url + "comments/") == ["Seen twice last year"]


def test_a_completed_study_takes_comments_and_an_archived_one_does_not(api, lead, study, row):
    complete(lead, study)
    assert api.post(row + "comments/", {"text": "Reviewed"}).status_code == 201
    assert api.get(row + "counts/").json()["may_comment"]
    study.archived = True
    study.save()
    assert api.post(row + "comments/", {"text": "Too late"}).status_code == 409
    assert not api.get(row + "counts/").json()["may_comment"]
