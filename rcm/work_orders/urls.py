from django.urls import path

from rcm.work_orders import api as views
from rcm.work_orders import pages as page
from rcm.work_orders import study_api, study_pages

STUDY = "studies/<int:study_id>/"
ROW = STUDY + "rows/<int:row_id>/"

api = [
    path("work-orders/", views.OrderList.as_view(), name="work-orders"),
    path("work-orders/<int:order_id>/", views.OrderDetail.as_view(), name="work-order"),
    path("work-orders/imports/", views.OrderImports.as_view(), name="work-order-imports"),
    path(
        "work-orders/imports/<int:import_id>/",
        views.OrderImportDetail.as_view(),
        name="work-order-import",
    ),
    path("failure-codes/", views.FailureCodes.as_view(), name="failure-codes"),
    path(STUDY + "exposure/", study_api.StudyExposure.as_view(), name="exposure"),
    path(STUDY + "failure-history/", study_api.StudyEvidence.as_view(), name="failure-history"),
    path(STUDY + "unmatched-work/", study_api.UnmatchedWork.as_view(), name="unmatched-work"),
    path(ROW + "failure-history/", study_api.RowEvidence.as_view(), name="row-failure-history"),
    path(ROW + "failure-codes/", study_api.RowCodes.as_view(), name="row-failure-codes"),
    path(ROW + "work-orders/", study_api.RowOrders.as_view(), name="row-work-orders"),
    path(ROW + "observed-rating/", study_api.RowRating.as_view(), name="observed-rating"),
]
pages = [
    path("work-orders/", page.orders, name="work-orders"),
    path("work-orders/import/", page.importing, name="work-order-import"),
    path(STUDY + "failures/", study_pages.of_study, name="study-failures"),
    path(STUDY + "failures/<int:row_id>/", study_pages.of_mode, name="mode-failures"),
]
