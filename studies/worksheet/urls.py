from django.urls import URLPattern, path

from studies.worksheet import api as views

ROWS = "studies/<int:study_id>/rows/"
ROW = ROWS + "<int:row_id>/"

api = [
    path(ROWS, views.RowList.as_view(), name="rows"),
    path(ROW, views.RowDetail.as_view(), name="row"),
    path(ROW + "restore/", views.RowRestore.as_view(), name="row-restore"),
    path(ROW + "decision/", views.RowDecision.as_view(), name="row-decision"),
]
pages: list[URLPattern] = []
