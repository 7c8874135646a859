from django.urls import path

from studies.grid import api as views
from studies.grid import pages as page

STUDY = "studies/<int:study_id>/"

api = [
    path(STUDY + "edits/", views.Edits.as_view(), name="edits"),
    path(STUDY + "sheet/", views.Sheet.as_view(), name="sheet"),
    path(STUDY + "live/", views.Live.as_view(), name="live"),
    path(STUDY + "presence/", views.Here.as_view(), name="presence"),
    path(STUDY + "suggestions/", views.SuggestionList.as_view(), name="suggestions"),
]
pages = [path(STUDY, page.worksheet, name="study")]
