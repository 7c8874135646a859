"""`fmeca serve` on real processes. The tests share one installation and leave it running."""

import signal
import socket
import stat

import psutil
import pytest

from fmeca_site.embedded.processes import has_ended, wait_until
from fmeca_site.installation import socket_dir
from tests.fmeca_site.probes import import_through_a_worker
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


def test_processes_that_die_are_started_again(site, api):
    for name in ("gunicorn", "celeryd: default", "valkey-server", "bin/postgres"):
        child_named(site, name).kill()
    assert wait_until(lambda: site.output.count("was started again") == 3, 60), site.output
    assert wait_until(lambda: site.api().get("/healthz").ok, 60), site.output
    assert import_through_a_worker(site.api(site.adduser("fitter", "Pumps", "engineer"))) == [60]


def test_ctrl_c_leaves_nothing_behind_and_a_restart_keeps_the_data(site, api):
    assert api.post("assets/", json={"tag": "ML-01", "name": "SAG mill"}).status_code == 201
    api.close()
    processes = site.processes()

    assert site.stop(signal.SIGINT) == 0
    assert survivors(processes) == []
    assert not socket_dir(site.data_dir).exists()

    added = site.run("adduser", "admin", "--team", "Mill", "--role", "viewer", "--admin")
    assert added.returncode == 0, added.stderr
    assert not (site.data_dir / "postgres/postmaster.pid").exists()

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
