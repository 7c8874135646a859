"""Secrets and headers, as the Standard Webhooks specification has them."""

import base64
from datetime import UTC, datetime, timedelta

import standardwebhooks
from django.utils.crypto import salted_hmac

from rcm.webhooks.models import Delivery, Webhook

OVERLAP = timedelta(hours=24)
"""For this long a replaced secret signs too, so that the receiver can change over."""


def secret_from(seed: str) -> str:
    key = salted_hmac("webhook secret", seed, algorithm="sha256").digest()
    return "whsec_" + base64.b64encode(key).decode()


def signed_headers(webhook: Webhook, delivery: Delivery) -> dict[str, str]:
    now, seeds = datetime.now(UTC), [webhook.seed]
    if webhook.rotated_at and now < webhook.rotated_at + OVERLAP:
        seeds.append(webhook.former_seed)
    signers = (standardwebhooks.Webhook(secret_from(seed)) for seed in seeds)
    signatures = (signer.sign(delivery.message_id, now, delivery.body) for signer in signers)
    return {
        "Content-Type": "application/json",
        "User-Agent": "FMECA-Webhooks/1",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(signatures),
    }
