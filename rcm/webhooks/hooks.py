from rcm.webhooks.events import announce_edit
from studies.history.writing import STUDY_LISTENERS

STUDY_LISTENERS.append(announce_edit)
