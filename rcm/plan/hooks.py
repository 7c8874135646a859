from rcm.plan.services import issue_task_ids
from studies.history.writing import STUDY_LISTENERS
from studies.reports import sections
from studies.study import tabs

STUDY_LISTENERS.append(issue_task_ids)
tabs.register(tabs.Tab(50, "Plan", "study-plan"))
sections.register("rcm.plan.report.SECTION")
