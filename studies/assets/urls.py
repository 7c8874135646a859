from django.urls import path

from studies.assets import api as views
from studies.assets import pages as page_views

api = [
    path("assets/", views.AssetList.as_view(), name="assets"),
    # A tag may hold slashes, so no other route can live under `assets/`.
    path("assets/<path:tag>/", views.AssetDetail.as_view(), name="asset"),
]

pages = [
    path("assets/", page_views.assets, name="assets"),
    path("assets/<int:asset_id>/", page_views.asset, name="asset"),
    path("teams/<int:team_id>/asset-branch/", page_views.branch, name="asset-branch"),
]
