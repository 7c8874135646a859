from django.urls import URLPattern, path

from studies.home import pages as page

api: list[URLPattern] = []
pages = [path("", page.home, name="home")]
