from django.urls import path

from rcm.webhooks import api as views
from rcm.webhooks import pages as page

WEBHOOKS = "teams/<int:team_id>/webhooks/"
WEBHOOK = WEBHOOKS + "<int:webhook_id>/"
NETWORKS = "webhook-networks/"

api = [
    path(WEBHOOKS, views.WebhookList.as_view(), name="webhooks"),
    path(WEBHOOK, views.WebhookDetail.as_view(), name="webhook"),
    path(WEBHOOK + "secret/", views.NewSecret.as_view(), name="webhook-secret"),
    path(WEBHOOK + "test/", views.SendTest.as_view(), name="webhook-test"),
    path(WEBHOOK + "deliveries/", views.DeliveryList.as_view(), name="deliveries"),
    path(WEBHOOK + "deliveries/<int:delivery_id>/resend/", views.Resend.as_view(), name="resend"),
    path(NETWORKS, views.NetworkList.as_view(), name="webhook-networks"),
    path(NETWORKS + "<int:network_id>/", views.NetworkDetail.as_view(), name="webhook-network"),
]
pages = [
    path(WEBHOOKS, page.of_team, name="webhooks"),
    path(NETWORKS, page.networks, name="webhook-networks"),
]
