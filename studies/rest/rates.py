"""The limit on a token's requests in each minute of the clock.

The count is in PostgreSQL, so it holds across processes and while Redis is down. A process
reserves requests in blocks, so that most of them cost no query.
"""

import threading
from time import time
from typing import Any

from django.conf import settings
from django.db import connection
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from studies.accounts.tokens import ApiToken

BLOCKS = 200
RESERVE = """
    INSERT INTO studies_requestcount AS counted (token_id, minute, reserved) VALUES (%s, %s, %s)
    ON CONFLICT (token_id) DO UPDATE SET
        reserved = excluded.reserved
            + CASE WHEN counted.minute < excluded.minute THEN 0 ELSE counted.reserved END,
        minute = greatest(counted.minute, excluded.minute)
    RETURNING reserved
"""


class Allowance:
    """What one process has reserved and not yet used."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute = 0
        self._left: dict[int, int] = {}
        self._spent: set[int] = set()

    def take(self, token_id: int, minute: int, limit: int) -> bool:
        with self._lock:
            if minute > self._minute:
                self._minute, self._left, self._spent = minute, {}, set()
            left, spent = self._left, self._spent
            if left.get(token_id):
                left[token_id] -= 1
                return True
            if token_id in spent:
                return False
        granted = _reserve(token_id, minute, limit)
        with self._lock:
            if granted:
                left[token_id] = left.get(token_id, 0) + granted - 1
            else:
                spent.add(token_id)
        return granted > 0


def _reserve(token_id: int, minute: int, limit: int) -> int:
    block = max(1, limit // BLOCKS)
    with connection.cursor() as cursor:
        cursor.execute(RESERVE, [token_id, minute, block])
        before: int = cursor.fetchone()[0] - block
    return max(0, min(block, limit - before))


class TokenRate(BaseThrottle):
    allowance = Allowance()

    def allow_request(self, request: Request, view: Any) -> bool:
        limit = settings.TOKEN_REQUESTS_A_MINUTE
        if limit and isinstance(request.auth, ApiToken):
            minute, second = divmod(int(time()), 60)
            if not self.allowance.take(request.auth.id, minute, limit):
                raise Throttled(60 - second, f"A token may make {limit:,} requests a minute.")
        return True
