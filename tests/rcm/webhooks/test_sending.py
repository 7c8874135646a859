import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
import standardwebhooks
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.utils import timezone

from rcm.webhooks import sending, transport
from rcm.webhooks.models import AllowedNetwork, Delivery, Webhook
from tests.support.receiver import Receiver


@pytest.fixture
def receiver(db):
    AllowedNetwork.objects.create(network="127.0.0.1/32")
    with Receiver() as running:
        yield running


@pytest.fixture
def webhook(subscribe, receiver):
    return subscribe(receiver.url)


@pytest.fixture
def send(leads):
    """Sends a test, or whatever `command` asks for, and gives the latest delivery."""

    def sent(webhook, command="test/"):
        if command:
            assert leads.post(webhook["address"] + command).status_code < 300
        Webhook.objects.update(busy_until=timezone.now())
        sending.deliver_due(webhook["id"])
        return leads.get(webhook["address"] + "deliveries/").json()["results"][0]

    return sent


def test_a_delivery_is_sent_once_and_signed_with_old_and_new_secrets(
    webhook, receiver, leads, send
):
    new = leads.post(webhook["address"] + "secret/").json()["secret"]
    assert send(webhook)["state"] == send(webhook, None)["state"] == "delivered"
    assert receiver.received.qsize() == 1
    message = receiver.received.get()
    for secret in (webhook["secret"], new):
        assert standardwebhooks.Webhook(secret).verify(*message)["type"] == "webhook.test"
    Webhook.objects.update(rotated_at=timezone.now() - timedelta(days=1))
    send(webhook)
    with pytest.raises(standardwebhooks.WebhookVerificationError):
        standardwebhooks.Webhook(webhook["secret"]).verify(*receiver.received.get())


def test_failures_back_off_until_given_up_and_can_be_resent(webhook, receiver, send):
    receiver.answer = lambda request: request.reply(503, b"\0busy\xff" + b"x" * 5_000)
    delivery, waits = send(webhook), []
    assert len(send(webhook, None)["attempts"]) == 1
    while due := delivery["next_attempt_at"]:
        waits.append(
            datetime.fromisoformat(due) - datetime.fromisoformat(delivery["attempts"][-1]["at"])
        )
        Delivery.objects.update(due_at=timezone.now())
        delivery = send(webhook, None)
    assert (delivery["state"], len(delivery["attempts"])) == ("failed", 10)
    assert waits == sorted(waits)
    assert sum(waits, timedelta()) > timedelta(days=3)
    assert delivery["attempts"][0]["answer"] == "busy\ufffd" + "x" * 994
    receiver.answer = lambda request: request.reply(200)
    assert send(webhook, f"deliveries/{delivery['id']}/resend/")["state"] == "delivered"
    ids = [headers["webhook-id"] for _, headers in receiver.received.queue]
    assert ids == [delivery["message_id"]] * 11


def test_a_redirect_is_not_followed(webhook, receiver, send):
    receiver.answer = lambda request: request.reply(307, Location=receiver.url + "/moved")
    assert "not followed" in send(webhook)["attempts"][0]["error"]
    assert receiver.received.qsize() == 1


def test_gone_pauses_the_webhook(webhook, receiver, send, leads):
    receiver.answer = lambda request: request.reply(410)
    send(webhook)
    assert leads.get(webhook["address"]).json()["active"] is False


def test_a_receiver_that_never_answers_is_hung_up_on_and_rested(
    webhook, receiver, send, monkeypatch
):
    monkeypatch.setattr(transport, "ANSWER_SECONDS", 0.3)
    monkeypatch.setattr(sending, "TURN_SECONDS", 0)
    monkeypatch.setattr(sending, "RESTS_PER_WAIT", 1_000)
    receiver.answer = lambda request: request.rfile.read()
    assert send(webhook)["attempts"][0]["error"] == "No answer within 0.3 seconds."
    Delivery.objects.update(due_at=timezone.now())
    sending.deliver_due(webhook["id"])
    assert len(Delivery.objects.get().attempts) == 1


def test_the_sweep_finds_a_delivery_whose_message_was_lost(webhook, leads, monkeypatch):
    leads.post(webhook["address"] + "test/")
    monkeypatch.setattr(sending, "wake_worker", sending.deliver_due)
    sending.wake_for_all_due()
    assert Delivery.objects.get().state == "delivered"
    sending.forget_old_deliveries()
    assert Delivery.objects.update(created_at=timezone.now() - sending.LOG_KEPT) == 1
    sending.forget_old_deliveries()
    assert not Delivery.objects.exists()


def self_signed(path, host):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, host)])
    day = timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.write_bytes(certificate.public_bytes(pem) + private)
    return path


def test_https_goes_to_the_checked_address_and_verifies_the_name(
    subscribe, send, dns, tmp_path, monkeypatch
):
    AllowedNetwork.objects.create(network="127.0.0.1/32")
    dns["cmms.example"] = dns["other.example"] = [ip_address("127.0.0.1")]
    certificate = self_signed(tmp_path / "cmms.pem", "cmms.example")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    receiver = Receiver()
    receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
    with receiver:
        port = receiver.server_port
        assert send(subscribe(f"https://cmms.example:{port}/"))["state"] == "delivered"
        [refused] = send(subscribe(f"https://other.example:{port}/"))["attempts"]
    assert "certificate was refused" in refused["error"]
    assert [headers["Host"] for _, headers in receiver.received.queue] == [f"cmms.example:{port}"]
