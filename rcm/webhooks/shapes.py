from typing import Any

import orjson
from rest_framework import serializers

from rcm.webhooks.models import TEST_EVENT, Delivery, DeliveryState, Event, Webhook
from rcm.webhooks.signatures import secret_from
from studies.rest.serializers import Shape, Text


class WebhookSettings(Shape):
    url = serializers.CharField(max_length=2_000, help_text="Starts with https:// or http://.")
    events = serializers.ListField(
        child=serializers.ChoiceField(Event.choices),
        min_length=1,
        error_messages={"min_length": "Choose at least one event."},
    )
    description = Text(max_length=100)
    active = serializers.BooleanField(required=False, help_text="A paused webhook hears nothing.")

    def validate_events(self, events: list[str]) -> list[str]:
        return [event for event in Event.values if event in events]


class WebhookShape(Shape):
    id = serializers.IntegerField()
    url = serializers.CharField()
    events = serializers.ListField(child=serializers.ChoiceField(Event.choices))
    description = serializers.CharField(allow_blank=True)
    active = serializers.BooleanField()
    created_at = serializers.DateTimeField()


class WebhookWithSecret(WebhookShape):
    secret = serializers.SerializerMethodField(help_text="Shown only this once.")

    def get_secret(self, webhook: Webhook) -> str:
        return secret_from(webhook.seed)


class DeliveryAttempt(Shape):
    at = serializers.DateTimeField()
    status = serializers.IntegerField(allow_null=True)
    error = serializers.CharField(allow_null=True)
    answer = serializers.CharField(allow_blank=True, help_text="The start of the answer's body.")


class DeliveryShape(Shape):
    id = serializers.IntegerField()
    message_id = serializers.CharField(help_text="The header `webhook-id`.")
    event = serializers.ChoiceField([*Event.values, TEST_EVENT])
    payload = serializers.SerializerMethodField()
    state = serializers.ChoiceField(DeliveryState.choices)
    next_attempt_at = serializers.DateTimeField(source="due_at", allow_null=True)
    attempts = DeliveryAttempt(many=True)
    created_at = serializers.DateTimeField()

    def get_payload(self, delivery: Delivery) -> dict[str, Any]:
        return orjson.loads(delivery.body)


class NetworkShape(Shape):
    id = serializers.IntegerField(read_only=True)
    network = serializers.CharField(max_length=50, help_text="An address, or a CIDR block.")
    note = Text(max_length=100)
