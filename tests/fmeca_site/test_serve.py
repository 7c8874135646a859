"""`fmeca serve` on real processes. The tests share one installation and leave it running."""

import signal
import socket
import stat
from contextlib import suppress

import psutil
import pytest
from django.db.migrations.loader import MigrationLoader

from fmeca_site.backups.archive import open_checked
from fmeca_site.embedded.processes import has_ended, wait_until
from fmeca_site.installation import embedded_database_url, socket_dir
from tests.fmeca_site.external import connect, external_database
from tests.fmeca_site.probes import Typist, column, eventually, import_through_a_worker, parts_down
from tests.support.server import Server


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    # Far longer than a socket's path may be, and under a folder that only its owner may enter.
    home = tmp_path_factory.mktemp("home")
    home.chmod(0o700)
    with Server(home / ("Wälzlager and spaces " * 6) / "data") as server:
        yield server
    assert stat.S_IMODE(home.stat().st_mode) == 0o700


@pytest.fixture(scope="module")
def api(site):
    added = site.run("adduser", "planner", "--team", "Mill", "--role", "lead")
    assert added.returncode == 0, added.stderr
    return site.api(added.stdout.splitlines()[-1])


def tags(api):
    return [asset["tag"] for asset in api.get("assets/").json()["results"]]


def survivors(processes):
    return [process for process in processes if not has_ended(process)]


def child_named(site, text):
    children = psutil.Process(site.process.pid).children()
    return next(child for child in children if text in " ".join(child.cmdline()))


def kill_at_once(processes):
    """Frozen first, so that none can react to the death of another."""
    for how in (signal.SIGSTOP, signal.SIGKILL):
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(how)


def assert_nothing_lost(typist):
    stored = column(typist.api, typist.study, "item")
    # A write may also be stored just before the answer to it is lost.
    assert [item for item in stored if item in typist.acknowledged] == typist.acknowledged
    assert typist.api.get(typist.study).json()["row_count"] == len(stored)


def test_the_first_run_prints_a_link_for_creating_the_first_admin(site):
    assert site.first_admin_link.startswith(site.url)
    assert 'type="password"' in site.api().get(site.first_admin_link).text


def test_only_the_web_server_listens_on_the_network(site):
    ports = set()
    for process in site.processes():
        try:
            connections = process.net_connections("inet")
        except (psutil.NoSuchProcess, psutil.AccessDenied):
            continue
        ports |= {each.laddr for each in connections if each.status == psutil.CONN_LISTEN}
    assert ports == {("127.0.0.1", site.port)}


def test_a_second_start_on_the_same_folder_is_refused_and_harms_nothing(site, api):
    second = site.run("serve", "--port", "0")
    assert second.returncode == 1
    assert f"already running on the data folder {site.data_dir}" in second.stderr
    assert api.get("assets/").status_code == 200


def test_a_busy_port_is_named_before_anything_starts():
    other = Server()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = other.run("serve", "--port", str(port))
    started_database = (other.data_dir / "postgres").exists()
    other.close()
    assert refused.returncode == 1
    assert f"Port {port} on 127.0.0.1 is already in use" in refused.stderr
    assert not started_database


@pytest.mark.parametrize(
    ("variable", "url"),
    [("DATABASE_URL", "postgresql://me:hunter2@/{}/fmeca"), ("REDIS_URL", "redis+socket://{}/no")],
)
def test_an_external_server_that_is_not_there_is_named(site, tmp_path, variable, url):
    database = embedded_database_url(site.data_dir)
    other = Server(env={"DATABASE_URL": database, variable: url.format(tmp_path)})
    refused = other.run("serve", "--port", "0")
    other.close()
    assert refused.returncode == 1
    assert refused.stderr.startswith("fmeca: Cannot reach the")
    assert variable in refused.stderr
    assert "hunter2" not in refused.stderr


def test_processes_that_die_are_started_again(site, api):
    for name in ("gunicorn", "celeryd: default", "valkey-server"):
        child_named(site, name).kill()
    assert wait_until(lambda: site.output.count("was started again") == 3, 60), site.output
    api.close()
    assert import_through_a_worker(api) == [60]


def test_a_backup_made_during_work_moves_to_an_external_server_whole(site, api, tmp_path):
    typist = Typist(api)
    with typist.typing():
        saved_before = len(typist.acknowledged)
        backup = site.run("backup", str(tmp_path / "site.zip"))
    assert backup.returncode == 0, backup.stderr
    assert typist.statuses == {201}

    with external_database(tmp_path) as url:
        other = Server(env={"DATABASE_URL": url})
        restored = other.run("restore", str(tmp_path / "site.zip"))
        other.close()
        assert restored.returncode == 0, restored.stderr
        with connect(site.data_dir) as old, connect(tmp_path, "plant") as new:
            for query in (
                "SELECT name, content FROM studies_storedfile ORDER BY id",
                "SELECT username, password FROM auth_user ORDER BY id",
                "SELECT digest FROM studies_apitoken ORDER BY id",
            ):
                assert new.execute(query).fetchall() == old.execute(query).fetchall() != []
            # Each row came with one change set, so three tables must tell of the same moment.
            counts = new.execute(
                "SELECT row_count, (SELECT count(*) FROM studies_row WHERE study_id = study.id),"
                " (SELECT count(*) FROM studies_changeset WHERE study_id = study.id AND number > 1)"
                " FROM studies_study study ORDER BY id DESC LIMIT 1"
            ).fetchone()
    assert counts[0] == counts[1] == counts[2] >= saved_before


def test_a_killed_database_gives_503_then_recovers_with_every_acknowledged_write(site, api):
    typist = Typist(site.api(api.headers["Authorization"].split()[1]))
    with typist.typing():
        # The supervisor is held back, so that the outage lasts until it has been seen.
        site.process.send_signal(signal.SIGSTOP)
        try:
            database = child_named(site, "bin/postgres")
            kill_at_once([database, *database.children()])
            assert "database" in parts_down(api)
            page = site.api().get("/", cookies={"sessionid": "a" * 32})
            assert (page.status_code, page.headers["Retry-After"]) == (503, "5")
            assert eventually(lambda: 503 in typist.statuses)
        finally:
            site.process.send_signal(signal.SIGCONT)
        typist.wait_for_more()
    assert typist.statuses == {201, 503}
    assert_nothing_lost(typist)


def test_the_next_start_after_everything_is_killed_has_every_acknowledged_write(site, api):
    typist = Typist(api)
    with typist.typing():
        kill_at_once(site.processes())
    site.stop()

    site.start()
    assert_nothing_lost(typist)
    assert import_through_a_worker(api) == [60]


def test_ctrl_c_leaves_nothing_behind_and_an_upgrade_backs_up_and_keeps_the_data(site, api):
    # As in an older release. This migration only sets a column's type, so it can be repeated.
    (latest,) = MigrationLoader(None).graph.leaf_nodes("socialaccount")
    with connect(site.data_dir) as session:
        session.execute("DELETE FROM django_migrations WHERE app = %s AND name = %s", latest)
    assert not (site.data_dir / "backups").exists()
    assert api.post("assets/", json={"tag": "ML-01", "name": "SAG mill"}).status_code == 201
    api.close()
    processes = site.processes()

    assert site.stop(signal.SIGINT) == 0
    assert survivors(processes) == []
    assert not socket_dir(site.data_dir).exists()

    added = site.run("adduser", "admin", "--team", "Mill", "--role", "viewer", "--admin")
    assert added.returncode == 0, added.stderr
    assert not (site.data_dir / "postgres/postmaster.pid").exists()
    (backup,) = (site.data_dir / "backups").iterdir()
    with backup.open("rb") as file:
        manifest = open_checked(file)[1]
    assert ".".join(latest) not in manifest.migrations
    assert "users: 1," in manifest.contents()

    site.start()
    assert "ML-01" in tags(site.api(added.stdout.splitlines()[-1]))
    assert site.first_admin_link is None


def test_the_next_start_clears_up_after_a_server_killed_with_its_watchdog(site, api):
    assert api.post("assets/", json={"tag": "PU-01", "name": "Pump"}).status_code == 201
    api.close()
    orphans = [child_named(site, name) for name in ("gunicorn", "celery beat", "valkey-server")]
    child_named(site, "watchdog").kill()
    site.stop(signal.SIGKILL)
    assert survivors(orphans) == orphans

    site.start()
    assert survivors(orphans) == []
    assert "PU-01" in tags(api)
