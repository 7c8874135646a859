"""Telling a database outage, which passes, from a fault in the program."""

from django.db import OperationalError

# PostgreSQL's codes for a failed connection, a lack of resources, and a server going down.
OUTAGE_CODES = ("08", "53", "57P")


def is_outage(error: BaseException | None) -> bool:
    if not isinstance(error, OperationalError):
        return False
    # An error with no code did not come from the server, which is what being unreachable gives.
    code = getattr(error.__cause__, "sqlstate", None)
    return code is None or code.startswith(OUTAGE_CODES)
