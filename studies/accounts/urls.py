from allauth.account import views as allauth
from django.urls import URLPattern, path

from studies.accounts import joining_pages

api: list[URLPattern] = []

pages = [
    # Only these of allauth's routes: the others need mail, or open sign-up.
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    path("accounts/password/set/", allauth.password_set, name="account_set_password"),
    path("setup/<str:key>/", joining_pages.first_admin, name="first-admin"),
]
