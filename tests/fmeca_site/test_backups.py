"""Backup and restore inside the test's transaction. test_serve.py has them on real processes."""

import io
import json
import random
import stat
import zipfile

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection
from psycopg.sql import SQL, Identifier

from fmeca_site import database, schema
from fmeca_site.backups import catalogue, saving
from fmeca_site.backups.archive import MANIFEST, open_checked
from fmeca_site.backups.restoring import restore
from fmeca_site.installation import InstallationError
from studies.jobs.models import StoredFile
from studies.worksheet.services import add_rows
from tests.support.cast import client_for

AWKWARD = "Tab\there\nback\\slash \\N\n\\.\nÖl 泵 🔧"


@pytest.fixture
def cursor(engineer, study):
    add_rows(engineer, study, [{"item": AWKWARD, "severity": 5, "occurrence": 4, "detection": 3}])
    StoredFile.objects.create(team=study.team, name="a", size=256, content=bytes(range(256)))
    connection.check_constraints()
    return connection.connection.cursor()


def backup():
    saving.write(file := io.BytesIO())
    return file.getvalue()


def restore_from(content):
    restore(*open_checked(io.BytesIO(content)))


def everything(cursor):
    query = SQL("SELECT each::text FROM {} each ORDER BY 1")
    names = set(catalogue.our_tables(cursor)) - saving.LEFT_OUT
    return {name: cursor.execute(query.format(Identifier(name))).fetchall() for name in names}


def as_if_never_used(cursor):
    cursor.execute("TRUNCATE auth_user, studies_team RESTART IDENTITY CASCADE")


def rewritten(content, name, change):
    source = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for each in source.namelist():
            target.writestr(each, change(source.read(each)) if each == name else source.read(each))
    return file.getvalue()


def with_manifest(content, **fields):
    return rewritten(content, MANIFEST, lambda text: json.dumps(json.loads(text) | fields))


def test_every_model_is_backed_up(cursor):
    models = apps.get_models(include_auto_created=True)
    assert {model._meta.db_table for model in models} - set(everything(cursor)) == {
        "django_session"
    }


def test_a_restore_brings_back_every_value_and_work_goes_on(cursor, engineer, url):
    before, content = everything(cursor), backup()
    as_if_never_used(cursor)
    restore_from(content)
    assert everything(cursor) == before

    cursor.execute("SET CONSTRAINTS ALL DEFERRED")
    api = client_for(engineer)
    added = api.post(f"{url}rows/", {"item": "Later"}).json()
    first, second = api.get(f"{url}rows/").json()["results"]
    assert (first["item"], second["id"]) == (AWKWARD, added["id"])
    assert added["id"] > first["id"]


@database.collecting_seldom()
def test_a_backup_from_an_older_release_is_migrated(cursor, engineer, url):
    call_command("migrate", "rcm", "zero", verbosity=0)
    older = backup()
    schema.apply_migrations()
    connection.check_constraints()
    as_if_never_used(cursor)

    restore_from(older)
    assert schema.pending_migrations() == []
    api = client_for(engineer)
    assert [row["rpn"] for row in api.get(f"{url}rows/").json()["results"]] == [60]
    assert api.get(f"{url}plan/").status_code == 200


def test_an_installation_in_use_is_refused(cursor):
    with pytest.raises(InstallationError, match="not empty"):
        restore_from(backup())


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"format": 2}, "format 2.*Upgrade"),
        ({"migrations": ["studies.9999_later"]}, "newer release.*9999_later"),
        ({"tables": []}, "lacks the table"),
        ({"tables": None}, "damaged"),
    ],
)
def test_a_backup_that_this_release_cannot_read_is_refused(cursor, fields, reason):
    content = with_manifest(backup(), **fields)
    as_if_never_used(cursor)
    with pytest.raises(InstallationError, match=reason):
        restore_from(content)


@pytest.mark.parametrize("rows", [b"", b"not\ta row\n"])
def test_a_restore_that_fails_midway_changes_nothing_and_can_be_tried_again(cursor, rows):
    content = backup()
    as_if_never_used(cursor)
    before = everything(cursor)
    with pytest.raises(InstallationError, match="studies_team"):
        restore_from(rewritten(content, "tables/studies_team.tsv", lambda _: rows))
    assert everything(cursor) == before
    restore_from(content)
    assert StoredFile.objects.count() == 1


def test_damage_is_either_refused_or_harmless(cursor):
    def read(content):
        archive, manifest = open_checked(io.BytesIO(content))
        return manifest, [archive.read(f"tables/{table.name}.tsv") for table in manifest.tables]

    content, chance = backup(), random.Random(8)
    whole = read(content)
    for at in chance.sample(range(len(content)), 100):
        with pytest.raises(InstallationError, match="damaged"):
            read(content[:at])
        flipped = content[:at] + bytes([content[at] ^ 1 << chance.randrange(8)]) + content[at + 1 :]
        try:
            found = read(flipped)
        except InstallationError:
            continue
        assert found == whole


def test_a_backup_is_private_and_holds_no_way_to_sign_in(
    cursor, client, engineer, settings, tmp_path
):
    client.force_login(engineer)
    saving.save(path := tmp_path / "site.zip")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    with zipfile.ZipFile(path) as archive:
        text = b"".join(map(archive.read, archive.namelist())).decode()
    assert engineer.username in text
    assert client.session.session_key not in text
    assert settings.SECRET_KEY not in text


def test_a_backup_that_fails_leaves_the_earlier_one(tmp_path, monkeypatch):
    def run_out_of_space(file):
        file.write(b"half")
        raise OSError("No space left on device")

    (path := tmp_path / "site.zip").write_bytes(b"yesterday")
    monkeypatch.setattr(saving, "write", run_out_of_space)
    with pytest.raises(OSError, match="No space"):
        saving.save(path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"yesterday"]


@pytest.mark.parametrize(("name", "reason"), [("", "not a file"), ("no/site.zip", "no folder")])
def test_a_place_that_cannot_take_a_backup_is_named(tmp_path, name, reason):
    with pytest.raises(InstallationError, match=reason):
        saving.save(tmp_path / name)
