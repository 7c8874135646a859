from django.urls import path

from studies.analyses import api as views

ANALYSIS = "analyses/<int:analysis_id>/"

api = [
    path("studies/<int:study_id>/analyses/", views.StudyAnalyses.as_view(), name="analyses"),
    path("analyses/", views.AssetAnalyses.as_view(), name="asset-analyses"),
    path(ANALYSIS, views.AnalysisDetail.as_view(), name="analysis"),
    path(ANALYSIS + "rows/", views.RankedRows.as_view(), name="analysis-rows"),
    path(ANALYSIS + "rows/<int:row_id>/", views.RowArithmetic.as_view(), name="analysis-row"),
    path(ANALYSIS + "left-out/", views.LeftOutRows.as_view(), name="analysis-left-out"),
]
pages = []
