import pytest
from django.db import connection


@pytest.mark.django_db
def test_the_embedded_database_folds_case_beyond_ascii():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 'Ölpumpe, Насос' ILIKE 'ölpumpe, насос'")
        assert cursor.fetchone() == (True,)
