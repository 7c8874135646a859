from django.urls import path

from studies.risk import api as views
from studies.risk.pages import risk

RISK = "studies/<int:study_id>/risk/"

api = [
    path("risk/", views.Rollups.as_view(), name="risk-rollups"),
    path(RISK, views.Overview.as_view(), name="risk"),
    path(RISK + "shortlist/", views.ShortlistRows.as_view(), name="risk-shortlist"),
    path(RISK + "groups/", views.Groups.as_view(), name="risk-groups"),
    path(RISK + "rankings/", views.SideBySide.as_view(), name="risk-rankings"),
    path(RISK + "rerated/", views.Rerated.as_view(), name="risk-rerated"),
    path(RISK + "item-criticality/", views.ItemCriticality.as_view(), name="item-criticality"),
]
pages = [path(RISK, risk, name="study-risk")]
