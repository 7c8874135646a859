from allauth.account import views as allauth
from django.urls import path

from studies.accounts import invitation_api, joining_pages, team_api, token_api
from studies.accounts import pages as page_views

TEAM = "teams/<int:team_id>/"

api = [
    path("me/", team_api.Me.as_view(), name="me"),
    path("teams/", team_api.TeamList.as_view(), name="teams"),
    path(TEAM, team_api.TeamDetail.as_view(), name="team"),
    path(f"{TEAM}members/", team_api.MemberList.as_view(), name="members"),
    path(f"{TEAM}members/<int:user_id>/", team_api.MemberDetail.as_view(), name="member"),
    path(f"{TEAM}changes/", team_api.TeamChangeSets.as_view(), name="team-changes"),
    path(f"{TEAM}changes/<int:number>/", team_api.TeamChanges.as_view(), name="team-change"),
    path(f"{TEAM}invitations/", invitation_api.InvitationList.as_view(), name="invitations"),
    path(
        f"{TEAM}invitations/<int:invitation_id>/",
        invitation_api.InvitationDetail.as_view(),
        name="invitation",
    ),
    path(
        "invitations/accept/", invitation_api.AcceptInvitation.as_view(), name="accept-invitation"
    ),
    path("tokens/", token_api.TokenList.as_view(), name="tokens"),
    path("tokens/<int:token_id>/", token_api.TokenDetail.as_view(), name="token"),
]

pages = [
    # Only these of allauth's routes: the others need mail, or open sign-up.
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    path("accounts/password/set/", allauth.password_set, name="account_set_password"),
    path("setup/<str:key>/", joining_pages.first_admin, name="first-admin"),
    path("join/<str:secret>/", joining_pages.join, name="join"),
    path("teams/", page_views.teams, name="teams"),
    path(TEAM, page_views.team, name="team"),
    path("tokens/", page_views.tokens, name="tokens"),
]
