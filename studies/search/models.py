from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models

from studies.study.models import Study


class RowWords(models.Model):
    """The words of one row. Derived from the worksheet, and safe to rebuild."""

    row_id = models.BigIntegerField(primary_key=True)
    study_id = models.BigIntegerField(db_index=True)
    words = SearchVectorField()

    class Meta:
        indexes = [GinIndex(fields=["words"], name="row_words")]


class SearchCursor(models.Model):
    """The last change set of a study that `RowWords` reflects."""

    study = models.OneToOneField(
        Study, models.CASCADE, primary_key=True, related_name="search_cursor"
    )
    change_number = models.BigIntegerField(default=0)
