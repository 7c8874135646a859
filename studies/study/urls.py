from django.urls import path

from studies.study import api as views
from studies.study import pages as page

STUDY = "studies/<int:study_id>/"

api = [
    path("studies/", views.StudyList.as_view(), name="studies"),
    path(STUDY, views.StudyDetail.as_view(), name="study"),
    path(STUDY + "advance/", views.Advance.as_view(), name="advance"),
    path(STUDY + "back/", views.GoBack.as_view(), name="back"),
    path(STUDY + "gate/", views.GateDetail.as_view(), name="gate"),
    path(STUDY + "summary/", views.SummaryDetail.as_view(), name="summary"),
    path(STUDY + "unarchive/", views.Unarchive.as_view(), name="unarchive"),
]
pages = [
    path("studies/new/", page.new_study, name="new-study"),
    path(STUDY + "stages/", page.stages, name="study-stages"),
    path(STUDY + "summary/", page.summary, name="study-summary"),
    path(STUDY + "settings/", page.settings, name="study-settings"),
]
