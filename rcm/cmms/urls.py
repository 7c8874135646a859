from django.urls import path

from rcm.cmms import api as views
from rcm.cmms import pages as page
from rcm.plan.urls import PLAN

PROFILE = "teams/<int:team_id>/export-profile/"

api = [
    path(PLAN + "exports/", views.StudyExports.as_view(), name="plan-exports"),
    path("plan/exports/", views.AssetExports.as_view(), name="asset-plan-exports"),
    path(PROFILE, views.TeamExportProfile.as_view(), name="export-profile"),
]
pages = [path(PROFILE, page.export_profile, name="export-profile")]
