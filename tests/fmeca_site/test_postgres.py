import pytest
from django.db import connection

from fmeca_site.embedded.postgres import Postgres
from fmeca_site.installation import InstallationError
from tests.support.services import NOT_DURABLE


@pytest.mark.django_db
def test_the_embedded_database_folds_case_beyond_ascii():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 'Ölpumpe, Насос' ILIKE 'ölpumpe, насос'")
        assert cursor.fetchone() == (True,)


def test_the_database_runs_until_its_last_user_leaves(tmp_path):
    postgres = Postgres(tmp_path, NOT_DURABLE)
    first, second = postgres.in_use(), Postgres(tmp_path).in_use()
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
        assert postgres.is_running()
    assert not postgres.is_running()


def test_a_database_of_another_major_version_is_left_untouched(tmp_path):
    (tmp_path / "postgres").mkdir()
    (tmp_path / "postgres/PG_VERSION").write_text("18\n")
    with (
        pytest.raises(InstallationError, match="made by PostgreSQL 18"),
        Postgres(tmp_path).in_use(),
    ):
        pass
    assert [path.name for path in (tmp_path / "postgres").iterdir()] == ["PG_VERSION"]
