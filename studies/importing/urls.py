from django.urls import path

from studies.importing import api as endpoints
from studies.importing import pages as page_views

api = [
    path("studies/<int:study_id>/imports/", endpoints.StudyImports.as_view(), name="study-imports"),
    path("studies/imports/", endpoints.NewStudyImports.as_view(), name="new-study-imports"),
    path("asset-imports/", endpoints.AssetImports.as_view(), name="asset-imports"),
    path("imports/<int:job_id>/", endpoints.ImportDetail.as_view(), name="import"),
    path("import-mappings/", endpoints.MappingList.as_view(), name="import-mappings"),
    path(
        "import-mappings/<int:mapping_id>/",
        endpoints.MappingDetail.as_view(),
        name="import-mapping",
    ),
]

pages = [
    path("import/", page_views.new_study, name="import"),
    path("assets/import/", page_views.assets, name="asset-import"),
    path("studies/<int:study_id>/import/", page_views.into_study, name="study-import"),
    path(
        "studies/<int:study_id>/import/<int:job_id>/", page_views.warnings, name="import-warnings"
    ),
]
