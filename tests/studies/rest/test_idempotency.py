from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from studies.jobs.models import Job
from studies.rest import idempotency
from studies.rest.models import StoredAnswer
from studies.study.models import Study
from tests.support.cast import client_for, faults

STUDIES = "/api/v1/studies/"
KEY = {"headers": {"Idempotency-Key": "6f1c"}}


def test_a_repeat_gets_the_first_answer_and_does_nothing(api, url):
    first = api.post(url + "rows/", {"item": "Seal", "severity": 5}, **KEY)
    again = api.post(url + "rows/", {"severity": 5, "item": "Seal"}, **KEY)
    assert (again.status_code, again.json(), again["ETag"]) == (201, first.json(), first["ETag"])
    assert ("Idempotent-Replayed" in first, again["Idempotent-Replayed"]) == (False, "true")
    assert api.post(url + "rows/", {"item": "Shaft"}, **KEY).status_code == 422
    assert api.post(url + "actions/", {"item": "Seal", "severity": 5}, **KEY).status_code == 422
    assert api.get(url).json()["row_count"] == 1


def test_a_key_is_its_user_s_and_outlives_neither_a_refusal_nor_a_day(api, lead):
    assert api.post(STUDIES, {"title": ""}, **KEY).status_code == 400
    for client in (api, client_for(lead), api):
        idempotency.forget_old_answers()
        assert client.post(STUDIES, {"title": "Pump"}, **KEY).status_code == 201
    assert Study.objects.count() == 2
    StoredAnswer.objects.update(created_at=timezone.now() - idempotency.KEPT)
    idempotency.forget_old_answers()
    assert api.post(STUDIES, {"title": "Fan"}, **KEY).status_code == 201


def test_the_write_is_lost_if_its_answer_cannot_be_stored(api, monkeypatch):
    monkeypatch.setattr(StoredAnswer, "save", lambda *arguments, **options: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api.post(STUDIES, {"title": "Pump"}, **KEY)
    assert not Study.objects.exists()


def test_an_upload_is_known_by_its_content(api, url):
    def upload(content):
        file = SimpleUploadedFile("sheet.csv", content)
        return api.post(url + "imports/", {"file": file}, format="multipart", **KEY)

    first, again = upload(b"Item\nSeal"), upload(b"Item\nSeal")
    assert (again.status_code, again["Location"]) == (202, first["Location"])
    assert upload(b"Item\nGear").status_code == 422
    assert bytes(Job.objects.get().input_file.content) == b"Item\nSeal"


def test_a_secret_is_given_again_but_not_stored_in_the_clear(api):
    first, again = (api.post("/api/v1/tokens/", {"name": "CMMS"}, **KEY).json() for _ in range(2))
    assert first["token"] == again["token"]
    sealed = bytes(StoredAnswer.objects.get().sealed)
    assert first["token"].encode() not in sealed
    assert sealed.startswith(b"gAAAA")  # A Fernet token.


def test_a_repeat_is_refused_to_someone_who_has_left_the_team(api, url, engineer):
    api.post(url + "rows/", {"item": "Seal"}, **KEY)
    engineer.memberships.all().delete()
    assert api.post(url + "rows/", {"item": "Seal"}, **KEY).status_code == 404


@pytest.mark.parametrize("key", ["", "k" * 256, "é"])
def test_a_bad_key_is_refused(api, key):
    answer = api.post(STUDIES, {"title": "Pump"}, headers={"Idempotency-Key": key})
    assert "Idempotency-Key" in faults(answer)


def test_repeats_at_one_moment_act_once(server):
    token = server.adduser("repeater", "Repeats", "engineer")

    def post(_):
        return server.api(token).post("studies/", json={"title": "Pump"}, **KEY)

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(post, range(6)))
    [study] = server.api(token).get("studies/").json()["results"]
    assert {(each.status_code, each.json()["id"]) for each in answers} == {(201, study["id"])}
