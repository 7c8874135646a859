from django.urls import URLPattern, path

from studies.history import api as views

CHANGES = "studies/<int:study_id>/changes/"

api = [
    path(CHANGES, views.ChangeSetList.as_view(), name="changes"),
    path(CHANGES + "<int:number>/", views.ChangeList.as_view(), name="change"),
    path(CHANGES + "<int:number>/undo/", views.Undo.as_view(), name="undo"),
]
pages: list[URLPattern] = []
