from django.contrib.auth.models import User
from django.db.models import QuerySet

from studies.accounts.access import visible
from studies.attachments.models import AssetAttachment, Attachment
from studies.study.models import Study
from studies.worksheet.selectors import row_values


def row_attachments(study: Study, row_id: int) -> QuerySet[Attachment]:
    row = row_values(study, row_id)
    return Attachment.objects.filter(row_id=row["id"]).select_related("uploaded_by")


def asset_attachments(user: User) -> QuerySet[AssetAttachment]:
    return visible(AssetAttachment, user).select_related("uploaded_by", "asset")
