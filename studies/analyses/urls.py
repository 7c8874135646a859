from django.urls import path

from studies.analyses import api as views
from studies.analyses import pages as page

ANALYSIS = "analyses/<int:analysis_id>/"

api = [
    path("studies/<int:study_id>/analyses/", views.StudyAnalyses.as_view(), name="analyses"),
    path("analyses/", views.AssetAnalyses.as_view(), name="asset-analyses"),
    path(ANALYSIS, views.AnalysisDetail.as_view(), name="analysis"),
    path(ANALYSIS + "rows/", views.RankedRows.as_view(), name="analysis-rows"),
    path(ANALYSIS + "rows/<int:row_id>/", views.RowArithmetic.as_view(), name="analysis-row"),
    path(ANALYSIS + "left-out/", views.LeftOutRows.as_view(), name="analysis-left-out"),
]
pages = [
    path("studies/<int:study_id>/grey/", page.study_analysis, name="study-grey"),
    path("assets/<int:asset_id>/grey/", page.asset_analysis, name="asset-grey"),
]
