from allauth.account import views as allauth
from django.urls import path

from studies.accounts import (
    invitation_api,
    joining_pages,
    password_pages,
    single_sign_on,
    team_api,
    token_api,
    user_api,
)
from studies.accounts import pages as page_views

TEAM = "teams/<int:team_id>/"
USER = "users/<int:user_id>/"
PROVIDER = "accounts/oidc/<str:provider_id>/login/"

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
    path(f"{TEAM}tokens/", token_api.ServiceTokenList.as_view(), name="service-tokens"),
    path(
        f"{TEAM}tokens/<int:token_id>/",
        token_api.ServiceTokenDetail.as_view(),
        name="service-token",
    ),
    path("users/", user_api.UserList.as_view(), name="users"),
    path(USER, user_api.UserDetail.as_view(), name="user"),
    path(f"{USER}reset-link/", user_api.UserResetLink.as_view(), name="reset-link"),
    path(f"{USER}lead/", user_api.UserLead.as_view(), name="appoint-lead"),
]

pages = [
    # Only these of allauth's routes: the others would write around the history, or open sign-up.
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    # allauth sends here whoever has no password to change.
    path("account/", page_views.account, name="account_set_password"),
    path("account/", page_views.account, name="account"),
    path("accounts/password/reset/", password_pages.forgotten, name="forgotten-password"),
    path("reset/<int:user_id>/<str:key>/", password_pages.reset, name="reset-password"),
    path(PROVIDER, single_sign_on.start, name="openid_connect_login"),
    path(f"{PROVIDER}callback/", single_sign_on.callback, name="openid_connect_callback"),
    path("users/", page_views.users, name="users"),
    path("setup/<str:key>/", joining_pages.first_admin, name="first-admin"),
    path("join/<str:secret>/", joining_pages.join, name="join"),
    path("teams/", page_views.teams, name="teams"),
    path(TEAM, page_views.team, name="team"),
    path("tokens/", page_views.tokens, name="tokens"),
]
