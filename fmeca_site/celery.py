import os
from typing import Any

from celery import Celery, signals
from celery.utils.log import get_multiprocessing_logger

from fmeca_site.signs_of_life import WorkerSigns

# Each queue has a worker of its own, so that long reports never hold up an import.
PROCESSES_BY_QUEUE = {"default": min(max(os.cpu_count() or 1, 2), 4), "reports": 2}

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeca_site.settings")

app = Celery("fmeca")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.steps["consumer"].add(WorkerSigns)


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery replaces the log's format with its own unless something answers this signal."""
    get_multiprocessing_logger().propagate = True
