from django.urls import path

from studies.actions import api as views
from studies.actions import pages as page
from studies.worksheet.urls import ROW

ACTIONS = "studies/<int:study_id>/actions/"
ACTION = ACTIONS + "<int:action_id>/"

api = [
    path("actions/", views.AllActions.as_view(), name="all-actions"),
    path("actions/mine/", views.MyActions.as_view(), name="my-actions"),
    path(ACTIONS, views.StudyActions.as_view(), name="actions"),
    path(ACTIONS + "from-recommendations/", views.FromRecommendations.as_view(), name="track"),
    path(ACTION, views.ActionDetail.as_view(), name="action"),
    path(ROW + "rating-rounds/", views.RatingRounds.as_view(), name="rating-rounds"),
]
pages = [
    path("actions/", page.mine, name="my-actions"),
    path(ACTIONS, page.study_actions, name="study-actions"),
    path(ACTION + "edit/", page.action_form, {"form": "edit"}, name="edit-action"),
    path(ACTION + "close/", page.action_form, {"form": "close"}, name="close-action"),
    path(ROW + "actions/", page.row_actions, name="row-actions"),
    path(ROW + "actions/new/", page.new_action, name="new-action"),
]
