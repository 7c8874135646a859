from django.urls import path

from rcm.library import api as views
from rcm.library import pages as page

STUDY = "studies/<int:study_id>/"

api = [
    path("templates/", views.TemplateList.as_view(), name="templates"),
    path("templates/<slug:key>/", views.TemplateDetail.as_view(), name="template"),
    path("templates/<slug:key>/studies/", views.StartStudy.as_view(), name="template-study"),
    path(STUDY + "template-rows/", views.AddTemplateRows.as_view(), name="template-rows"),
    path(STUDY + "templates/", views.SaveTemplate.as_view(), name="save-template"),
    path(STUDY + "copies/", views.CopyStudy.as_view(), name="copies"),
]
pages = [
    path("library/", page.library, name="library"),
    path("library/<slug:key>/", page.template, name="template"),
    path(STUDY + "library/", page.of_study, name="study-library"),
]
