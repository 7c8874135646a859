from django.urls import path

from studies.history import api as views
from studies.history import pages as page
from studies.history.row_api import RowHistory
from studies.worksheet.urls import ROW

CHANGES = "studies/<int:study_id>/changes/"

api = [
    path(CHANGES, views.ChangeSetList.as_view(), name="changes"),
    path(CHANGES + "<int:number>/", views.ChangeList.as_view(), name="change"),
    path(CHANGES + "<int:number>/undo/", views.Undo.as_view(), name="undo"),
    path(ROW + "history/", RowHistory.as_view(), name="row-history"),
]
pages = [path("studies/<int:study_id>/history/", page.history, name="study-history")]
