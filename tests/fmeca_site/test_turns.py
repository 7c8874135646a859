import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.urls import reverse

from fmeca_site.commands.serve.turns import AT_ONCE, SavesFirst
from fmeca_site.embedded.processes import wait_until

SAVE = reverse("api:edits", args=[7])
NAMES = ("api:live", "api:presence", "api:suggestions", "study-stages")
FOLLOWING = [reverse(name, args=[7]) for name in NAMES]
POLL = FOLLOWING[0]


class Site:
    """Each request runs until it is let go."""

    def __init__(self, threads, patience):
        self.threads, self.turns = threads, SavesFirst(self.application, patience)
        self.begun, self.ends = [], []

    def application(self, environ, start_response):
        self.begun.append(environ["PATH_INFO"])
        environ["end"].wait(60)
        return [b"done"]

    def send(self, path):
        self.ends.append(end := threading.Event())
        self.threads.submit(self.turns, {"PATH_INFO": path, "end": end}, None)
        return end

    def has_begun(self, *paths):
        """These and no more, once any other has had time to begin."""
        wait_until(lambda: len(self.begun) >= len(paths), 20)
        time.sleep(0.05)
        return self.begun == list(paths)


@pytest.fixture
def site(request):
    with ThreadPoolExecutor(2 * AT_ONCE) as threads:
        yield (made := Site(threads, getattr(request, "param", 60)))
        for end in made.ends:
            end.set()


@pytest.mark.parametrize("following", FOLLOWING)
def test_a_save_passes_those_who_follow_and_they_go_on_after_it(site, following):
    first = site.send(POLL)
    assert site.has_begun(POLL)
    site.send(following)
    save = site.send(SAVE)
    assert site.has_begun(POLL, SAVE)
    first.set()
    assert site.has_begun(POLL, SAVE)
    save.set()
    assert site.has_begun(POLL, SAVE, following)


@pytest.mark.parametrize("site", [0.01], indirect=True)
def test_a_long_save_does_not_stop_the_polls(site):
    site.send(SAVE)
    assert site.has_begun(SAVE)
    site.send(POLL)
    assert site.has_begun(SAVE, POLL)


def test_no_more_run_at_once_than_the_database_pool_can_serve(site, settings):
    assert settings.DATABASES["default"]["OPTIONS"]["pool"]["max_size"] > AT_ONCE
    ends = [site.send("/") for _ in range(AT_ONCE)]
    assert site.has_begun(*["/"] * AT_ONCE)
    site.send(SAVE)
    assert site.has_begun(*["/"] * AT_ONCE)
    ends[0].set()
    assert site.has_begun(*["/"] * AT_ONCE, SAVE)


def test_a_save_that_fails_gives_up_its_turn(site):
    with pytest.raises(KeyError):
        site.threads.submit(site.turns, {"PATH_INFO": SAVE}, None).result()
    site.send(POLL)
    assert site.has_begun(SAVE, POLL)


def test_an_answer_still_to_be_sent_holds_no_database_connection(db):
    def download(environ, start_response):
        connection.ensure_connection()
        return [b"drawing"]

    def connection_after_download():
        SavesFirst(download)({"PATH_INFO": "/"}, None)
        return connection.connection

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(connection_after_download).result() is None
