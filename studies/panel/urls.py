from django.urls import URLPattern, path

from studies.panel import api as views
from studies.worksheet.urls import ROW

api = [
    path("studies/<int:study_id>/counts/", views.StudyCounts.as_view(), name="study-counts"),
    path(ROW + "conversation/", views.RowConversation.as_view(), name="row-conversation"),
    path(ROW + "counts/", views.RowCounts.as_view(), name="row-counts"),
    path(ROW + "gate/", views.RowGateDetail.as_view(), name="row-gate"),
]
pages: list[URLPattern] = []
