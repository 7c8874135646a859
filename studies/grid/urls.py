from django.urls import URLPattern, path

from studies.grid import pages as page

api: list[URLPattern] = []
pages = [path("studies/<int:study_id>/", page.worksheet, name="study")]
