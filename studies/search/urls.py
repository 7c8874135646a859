from django.urls import path

from studies.search import api as views
from studies.search import pages as page

api = [path("search/", views.Search.as_view(), name="search")]
pages = [path("search/", page.search, name="search")]
