from django.contrib.auth.models import User
from django.db import models

from studies.assets.models import Asset
from studies.jobs.models import StoredFile
from studies.worksheet.models import RowRecord


class Attached(models.Model):
    """The name and size are repeated here so that history and revisions hold them."""

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField("file", max_length=255)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64)
    image_type = models.CharField(max_length=20, null=True)
    """Told by the file's bytes, never by its name or by what the sender claims."""
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    hidden_in_history = ("file_id", "size", "sha256", "image_type", "uploaded_by_id")

    class Meta:
        abstract = True


class Attachment(Attached, RowRecord):
    """A file on a row. It is part of the study, so a completed study's files are fixed."""


class AssetAttachment(Attached):
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="attachments")

    team_path = "asset__team"
