from django.urls import path

from studies.checks import api as views
from studies.checks import pages as page

CHECKS = "studies/<int:study_id>/checks/"

api = [path(CHECKS, views.FindingList.as_view(), name="checks")]
pages = [path(CHECKS, page.checks, name="study-checks")]
