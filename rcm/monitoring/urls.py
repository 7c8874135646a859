from django.urls import path

from rcm.monitoring import api as views
from rcm.monitoring import pages as page
from studies.worksheet.urls import ROW

STUDY = "studies/<int:study_id>/"
OPTIONS, PROGRAMME = ROW + "monitoring-options/", STUDY + "monitoring-programme/"

api = [
    path(OPTIONS, views.OptionList.as_view(), name="monitoring-options"),
    path(OPTIONS + "<int:option_id>/", views.OptionDetail.as_view(), name="monitoring-option"),
    path(ROW + "monitoring/", views.RowMonitoring.as_view(), name="row-monitoring"),
    path(ROW + "monitoring/decision/", views.RowDecision.as_view(), name="monitoring-decision"),
    path(ROW + "monitoring/task/", views.RowTask.as_view(), name="monitoring-task"),
    path(PROGRAMME, views.ProgrammeDetail.as_view(), name="monitoring-programme"),
    path(PROGRAMME + "tasks/", views.ProgrammeTasks.as_view(), name="monitoring-tasks"),
    path(PROGRAMME + "techniques/", views.TechniqueList.as_view(), name="monitoring-techniques"),
]
pages = [path(STUDY + "monitoring/", page.monitoring, name="study-monitoring")]
