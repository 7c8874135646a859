from studies.jobs.running import run_job
from studies.reports.services import start_report
from tests.access.route import LEAD, VIEWER, Route, study_id


def report(world):
    """The lead's, so that nobody else may delete it."""
    job = start_report(world.lead, world.study, "csv")
    run_job(job.id)
    return [world.study.id, job.id]


ROUTES = [
    Route("api:reports", "GET", VIEWER, study_id, grow=report),
    Route("api:reports", "POST", VIEWER, study_id, lambda world: {"format": "csv"}),
    Route("api:report", "GET", VIEWER, report),
    Route("api:report", "DELETE", LEAD, report),
    Route("study-reports", "GET", VIEWER, study_id, grow=report),
]
