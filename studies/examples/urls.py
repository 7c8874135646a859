from django.urls import URLPattern, path

from studies.examples import api as views

api = [
    path("examples/", views.ExampleList.as_view(), name="examples"),
    path("examples/<slug:slug>/", views.LoadExample.as_view(), name="example"),
]
pages: list[URLPattern] = []
