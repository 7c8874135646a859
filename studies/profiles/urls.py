from django.urls import path

from studies.profiles import api as views
from studies.profiles import pages as page

PROFILE = "profiles/<int:profile_id>/"
STUDY = "studies/<int:study_id>/"

api = [
    path("profiles/", views.ProfileList.as_view(), name="profiles"),
    path(PROFILE, views.ProfileDetail.as_view(), name="profile"),
    path(PROFILE + "clone/", views.Clone.as_view(), name="clone-profile"),
    path(PROFILE + "publish/", views.Publish.as_view(), name="publish-profile"),
    path(STUDY + "profile-move/", views.StudyProfileMove.as_view(), name="profile-move"),
]
pages = [
    path("profiles/", page.profiles, name="profiles"),
    path(PROFILE, page.profile, name="profile"),
    path(STUDY + "profile/", page.study_profile, name="study-profile"),
]
