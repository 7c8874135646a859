"""`fmeca scheduler`: only the scheduler of periodic jobs."""

import argparse

from fmeca_site.commands.serve import loading, workers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "An installation needs one. A second does no harm."


def run(args: argparse.Namespace) -> int:
    loading.load_to_run_alone()
    return workers.run(workers.SCHEDULER)
