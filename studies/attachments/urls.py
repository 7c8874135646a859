from django.urls import URLPattern, path

from studies.attachments import api as views
from studies.worksheet.urls import ROW

ON_ROW = ROW + "attachments/"
ON_ASSETS = "asset-attachments/"
ONE = "<int:attachment_id>/"

api = [
    path(ON_ROW, views.RowAttachments.as_view(), name="row-attachments"),
    path(ON_ROW + ONE, views.RowAttachmentDetail.as_view(), name="row-attachment"),
    path(ON_ASSETS, views.AssetAttachments.as_view(), name="asset-attachments"),
    path(ON_ASSETS + ONE, views.AssetAttachmentDetail.as_view(), name="asset-attachment"),
]
pages: list[URLPattern] = []
