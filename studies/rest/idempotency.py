"""`Idempotency-Key`: a POST that is sent again acts once, and gets its first answer again.

The answer commits together with the write. A refused request stores nothing, so its key can be
used again.
"""

import base64
import hashlib
import re
import zlib
from collections.abc import Callable
from datetime import timedelta
from typing import Any

import orjson
from cryptography.fernet import Fernet
from django.core.files.uploadedfile import UploadedFile
from django.db import connection, transaction
from django.http import HttpResponse, QueryDict
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.request import Request
from rest_framework.response import Response

from studies.problems import Invalid, Problem
from studies.rest.json import JsonRenderer
from studies.rest.models import StoredAnswer

HEADER = "Idempotency-Key"
KEY_PATTERN = "^[ -~]{1,255}$"
KEPT = timedelta(hours=24)


class KeyReused(Problem):
    status = 422
    title = "Idempotency key already used"


def once(
    post: Callable[..., HttpResponse], request: Request, *args: Any, **kwargs: Any
) -> HttpResponse:
    key = request.headers[HEADER]
    if not re.fullmatch(KEY_PATTERN, key):
        raise Invalid.field(HEADER, "Give 1 to 255 ASCII characters, such as a UUID.")
    owned = f"{request.user.pk} {key}".encode()
    name, asked = _keyed("name", owned), _keyed("request", _all_of(request)).hex()
    seal = Fernet(base64.urlsafe_b64encode(_keyed("seal", owned)))
    with transaction.atomic():
        # A repeat that overtakes the first waits here, and then finds its answer.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [int.from_bytes(name[:7])])
        if stored := StoredAnswer.objects.filter(key_digest=name.hex()).first():
            if stored.request_digest != asked:
                raise KeyReused(f"This {HEADER} came with another request before. Use a new one.")
            return _replayed(zlib.decompress(seal.decrypt(bytes(stored.sealed))))
        answer = _rendered(post(request, *args, **kwargs))
        if answer.status_code < 400:
            head = orjson.dumps([answer.status_code, dict(answer.headers)])
            sealed = seal.encrypt(zlib.compress(head + b"\n" + answer.content, 1))
            StoredAnswer.objects.create(key_digest=name.hex(), request_digest=asked, sealed=sealed)
        return answer


def forget_old_answers() -> None:
    StoredAnswer.objects.filter(created_at__lt=timezone.now() - KEPT).delete()


def _keyed(purpose: str, value: bytes) -> bytes:
    """With the site's key, so that a copy of the database gives away no password in a body."""
    return salted_hmac(f"idempotency {purpose}", value, algorithm="sha256").digest()


def _all_of(request: Request) -> bytes:
    """What was asked, whatever the order of keys or the multipart boundary."""
    body = request.data
    if isinstance(body, QueryDict):
        body = {name: [_part(value) for value in values] for name, values in body.lists()}
    asked = [request.path, dict(request.query_params.lists()), body]
    try:
        return orjson.dumps(asked, option=orjson.OPT_SORT_KEYS)
    except orjson.JSONEncodeError:
        raise Invalid("The body is nested too deeply.") from None


def _part(value: Any) -> Any:
    if not isinstance(value, UploadedFile):
        return value
    digest = hashlib.sha256()
    for chunk in value.chunks():
        digest.update(chunk)
    value.seek(0)
    return [value.name, digest.hexdigest()]


def _rendered(answer: HttpResponse) -> HttpResponse:
    if not isinstance(answer, Response):
        return answer
    headers = {**answer.headers, "Content-Type": JsonRenderer.media_type}
    content = JsonRenderer().render(answer.data)
    return HttpResponse(content, status=answer.status_code, headers=headers)


def _replayed(stored: bytes) -> HttpResponse:
    head, _, content = stored.partition(b"\n")
    status, headers = orjson.loads(head)
    return HttpResponse(content, status=status, headers=headers | {"Idempotent-Replayed": "true"})
