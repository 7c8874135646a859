from django.urls import URLPattern, path

from rcm.usage.api import UsageDetail

api = [path("studies/<int:study_id>/usage/", UsageDetail.as_view(), name="usage")]
pages: list[URLPattern] = []
