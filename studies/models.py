"""Each subject keeps its own models; Django finds them here."""

# ruff: noqa: F401

import studies.accounts.models
import studies.accounts.tokens
import studies.actions.models
import studies.analyses.models
import studies.assets.models
import studies.attachments.models
import studies.comments.models
import studies.grid.models
import studies.history.models
import studies.importing.models
import studies.jobs.models
import studies.rest.models
import studies.revisions.models
import studies.risk.models
import studies.search.models
import studies.study.models
import studies.worksheet.models
