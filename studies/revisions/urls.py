from django.urls import path

from studies.revisions import api as views
from studies.revisions import pages as page

REVISIONS = "studies/<int:study_id>/revisions/"
REVISION = REVISIONS + "<int:number>/"

api = [
    path("studies/<int:study_id>/reopen/", views.Reopen.as_view(), name="reopen"),
    path(REVISIONS, views.RevisionList.as_view(), name="revisions"),
    path(REVISION, views.RevisionDetail.as_view(), name="revision"),
    path(REVISION + "rows/", views.RevisionRows.as_view(), name="revision-rows"),
    path(REVISION + "approve/", views.Approve.as_view(), name="approve"),
    path(REVISION + "comparison/", views.Comparison.as_view(), name="comparison"),
]
pages = [path(REVISIONS, page.revisions, name="study-revisions")]
