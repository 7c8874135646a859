"""Short calls to Redis, which fail quickly when it is down or has stopped answering."""

from celery import current_app
from kombu import Connection
from kombu.exceptions import OperationalError
from redis import RedisError

UNREACHABLE = (OperationalError, RedisError)


def connect() -> Connection:
    options = {"max_retries": 0, "socket_timeout": 2}
    return current_app.connection_for_write(transport_options=options)
