"""`fmeca worker`: only the worker of one queue."""

import argparse

from fmeca_site.celery import PROCESSES_BY_QUEUE
from fmeca_site.commands.serve import loading, workers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("queue", choices=PROCESSES_BY_QUEUE, help="the queue to take jobs from")


def run(args: argparse.Namespace) -> int:
    loading.load_to_run_alone()
    return workers.run(workers.worker(args.queue))
