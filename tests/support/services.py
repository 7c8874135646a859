"""A throw-away PostgreSQL for in-process tests, started when the first of them asks for it."""

from collections.abc import Iterator

import pytest

from fmeca_site import installation
from fmeca_site.embedded import watchdog
from fmeca_site.embedded.postgres import Postgres
from tests.support.migrated import copy_migrated_database

NOT_DURABLE = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}
# Read now, because a test may point FMECA_DATA_DIR elsewhere.
DATA_DIR = installation.data_dir()


@pytest.fixture(scope="session")
def embedded_postgres() -> Iterator[None]:
    copy_migrated_database(DATA_DIR)
    with watchdog.watching(DATA_DIR), Postgres(DATA_DIR, NOT_DURABLE).in_use():
        yield
