"""Loading the application once, for the processes that will be forked from this one."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from fmeca_site import database
from fmeca_site.installation import InstallationError

SHARED_SETTINGS = ("DATABASE_URL", "REDIS_URL", "SECRET_KEY")


@contextmanager
def application_loaded() -> Iterator[None]:
    with database.collecting_seldom():
        database.set_up_django()
        import_module("fmeca_site.urls")
        yield
    # The forks need never examine what is loaded, and so go on sharing its memory.
    gc.collect()
    gc.freeze()
    # A request that holds 100,000 rows would otherwise have them walked again and again.
    gc.set_threshold(20_000, 20, 20)


def load_to_run_alone() -> None:
    if missing := [name for name in SHARED_SETTINGS if not os.environ.get(name)]:
        raise InstallationError(
            f"Set {' and '.join(missing)}, the same for every process. "
            "Or use `fmeca serve`, which needs no settings."
        )
    with application_loaded():
        pass
