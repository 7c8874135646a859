from django.urls import URLPattern, path

from studies.comments import api as views
from studies.worksheet.urls import ROW

api = [
    path("studies/<int:study_id>/comments/", views.StudyComments.as_view(), name="comments"),
    path(ROW + "comments/", views.RowComments.as_view(), name="row-comments"),
    path(ROW + "comments/<int:comment_id>/", views.CommentDetail.as_view(), name="row-comment"),
]
pages: list[URLPattern] = []
