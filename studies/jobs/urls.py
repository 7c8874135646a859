from django.urls import URLPattern, path

from studies.jobs import api as views

api = [
    path("jobs/", views.JobList.as_view(), name="jobs"),
    path("jobs/<int:job_id>/", views.JobDetail.as_view(), name="job"),
    path("jobs/<int:job_id>/cancel/", views.JobCancel.as_view(), name="job-cancel"),
    path("jobs/<int:job_id>/result/", views.JobResult.as_view(), name="job-result"),
]
pages: list[URLPattern] = []
