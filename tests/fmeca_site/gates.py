"""Holds jobs at a known point: their output is written, and not yet committed."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg

from tests.fmeca_site.probes import eventually

OUTPUTS = {
    "import": ("studies_changeset", "NEW.action = 'import'"),
    "report": ("studies_storedfile", "NEW.content_type = 'text/csv; charset=utf-8'"),
    "analysis": ("studies_analysis", "true"),
}
WAITING = "FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"


class Gates:
    def __init__(self, session: psycopg.Connection) -> None:
        self.session = session
        session.execute(
            "CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
            " PERFORM pg_advisory_xact_lock_shared(hashtext(TG_ARGV[0])); RETURN NULL; END $$"
        )
        for kind, (table, condition) in OUTPUTS.items():
            session.execute(
                f"CREATE TRIGGER gate AFTER INSERT ON {table} FOR EACH ROW WHEN ({condition})"
                f" EXECUTE FUNCTION gate('{kind}')"
            )

    @contextmanager
    def closed(self, *kinds: str) -> Iterator[None]:
        for kind in kinds:
            self.session.execute("SELECT pg_advisory_lock(hashtext(%s))", [kind])
        try:
            yield
        finally:
            self.session.execute("SELECT pg_advisory_unlock_all()")

    def waiting(self) -> int:
        return self.session.execute(f"SELECT count(*) {WAITING}").fetchone()[0]

    def wait_for(self, jobs: int) -> None:
        assert eventually(lambda: self.waiting() == jobs)

    def hang_up(self) -> None:
        """While it waits for a lock, PostgreSQL does not notice that its client has died."""
        self.session.execute(f"SELECT pg_terminate_backend(pid, 60000) {WAITING}")
