from django.urls import URLPattern, include, path

api: list[URLPattern] = []
pages = [path("accounts/", include("allauth.account.urls"))]
