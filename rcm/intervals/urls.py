from django.urls import path

from rcm.intervals import api as views
from rcm.intervals import pages as page

STUDY = "studies/<int:study_id>/"

api = [
    path(STUDY + "intervals/", views.IntervalList.as_view(), name="intervals"),
    path(STUDY + "intervals/preview/", views.Preview.as_view(), name="interval-preview"),
    path(STUDY + "rows/<int:row_id>/interval/", views.IntervalDetail.as_view(), name="interval"),
    path(STUDY + "sampling-rounds/", views.Rounds.as_view(), name="sampling-rounds"),
]
pages = [path(STUDY + "intervals/", page.intervals, name="study-intervals")]
