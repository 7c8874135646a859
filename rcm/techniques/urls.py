from django.urls import path

from rcm.techniques import api as views
from rcm.techniques import pages as page

STUDY = "studies/<int:study_id>/"
ROW = STUDY + "rows/<int:row_id>/"

api = [
    path("techniques/", views.TechniqueList.as_view(), name="techniques"),
    path("techniques/<int:technique_id>/", views.TechniqueDetail.as_view(), name="technique"),
    path(STUDY + "technique-choices/", views.ChoiceList.as_view(), name="technique-choices"),
    path(ROW + "technique-choice/", views.ChoiceDetail.as_view(), name="technique-choice"),
    path(ROW + "task-assistant/", views.TaskAssistant.as_view(), name="task-assistant"),
    path(ROW + "task-warnings/", views.TaskWarnings.as_view(), name="task-warnings"),
]
pages = [
    path("techniques/", page.catalogue, name="techniques"),
    path("techniques/new/", page.new_technique, name="new-technique"),
    path("techniques/<int:technique_id>/", page.technique, name="technique"),
]
