from django.urls import path

from rcm.plan import api as views
from rcm.plan import link_api
from rcm.plan import pages as page

PLAN = "studies/<int:study_id>/plan/"

api = [
    path(PLAN, views.StudyTasks.as_view(), name="plan"),
    path(PLAN + "packages/", views.StudyPackages.as_view(), name="plan-packages"),
    path(PLAN + "gaps/", views.StudyGaps.as_view(), name="plan-gaps"),
    path(PLAN + "links/", link_api.StudyLinks.as_view(), name="plan-links"),
    path(PLAN + "changes/", link_api.PlanChanges.as_view(), name="plan-changes"),
    path("plan/links/", link_api.AssetLinks.as_view(), name="asset-plan-links"),
    path("plan/", views.AssetTasks.as_view(), name="asset-plan"),
    path("plan/packages/", views.AssetPackages.as_view(), name="asset-plan-packages"),
]
pages = [
    path(PLAN, page.of_study, name="study-plan"),
    path(PLAN + "changes/", page.changes, name="study-plan-changes"),
    path("assets/<int:asset_id>/plan/", page.of_asset, name="asset-plan"),
]
