"""Workers and the scheduler say in Redis that they are alive, for the readiness route to read."""

import logging
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from celery import beat, bootsteps

from studies.jobs import broker

SCHEDULER = "scheduler"
EVERY_SECONDS = 5
GOOD_FOR_SECONDS = 30

logger = logging.getLogger(__name__)


def silent(names: list[str]) -> list[str]:
    """Those of the named queues, or the scheduler, that nobody has spoken for lately."""
    with broker.connect() as redis:
        signs = redis.default_channel.client.mget(map(_key, names))
    return [name for name, sign in zip(names, signs, strict=True) if not sign]


def _key(name: str) -> str:
    return f"fmeca:alive:{name}"


def _give(names: list[str]) -> None:
    with suppress(*broker.UNREACHABLE), broker.connect() as redis:
        for name in names:
            redis.default_channel.client.set(_key(name), 1, ex=GOOD_FOR_SECONDS)
        # A container's health check asks about this process, not about any worker of the queue.
        if path := os.environ.get("FMECA_ALIVE_FILE"):
            Path(path).touch()


class WorkerSigns(bootsteps.StartStopStep):
    """Runs in the loop that takes messages: on through long jobs, but not if that loop is stuck."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    repeating: Any = None

    def start(self, consumer: Any) -> None:
        queues = [queue.name for queue in consumer.task_consumer.queues]
        _give(queues)
        self.repeating = consumer.timer.call_repeatedly(EVERY_SECONDS, _give, (queues,))

    def stop(self, consumer: Any) -> None:
        if self.repeating:
            self.repeating.cancel()


class Scheduler(beat.Scheduler):
    def apply_entry(self, entry: beat.ScheduleEntry, producer: Any = None) -> None:
        try:
            self.apply_async(entry, producer=producer, advance=False)
        except beat.SchedulingError as error:
            logger.warning("%s", error)
        else:
            _give([SCHEDULER])
