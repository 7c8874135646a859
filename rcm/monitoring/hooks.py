from rcm.monitoring.example import add_tests, plain_bearing
from scoring.terms import StudyKind
from studies.examples.services import EXAMPLES, Example
from studies.reports import sections
from studies.study.models import Study
from studies.study.tabs import Tab, register


def _is_lubricant(study: Study) -> bool:
    return study.kind == StudyKind.LUBRICANT


EXAMPLES.append(Example("plain-bearing", "plain bearing oil tests", plain_bearing, add_tests))
register(Tab(45, "Oil tests", "study-monitoring", _is_lubricant))
register(Tab(80, "Test selection", "study-monitoring", lambda study: not _is_lubricant(study)))
sections.register("rcm.monitoring.report.SECTION")
