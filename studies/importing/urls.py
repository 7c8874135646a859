from django.urls import URLPattern, path

from studies.importing import api as endpoints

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
pages: list[URLPattern] = []
