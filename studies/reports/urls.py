from django.urls import path

from studies.reports import api as views
from studies.reports import pages as page

REPORTS = "studies/<int:study_id>/reports/"

api = [
    path(REPORTS, views.ReportList.as_view(), name="reports"),
    path(REPORTS + "<int:job_id>/", views.ReportDetail.as_view(), name="report"),
]
pages = [path(REPORTS, page.reports, name="study-reports")]
