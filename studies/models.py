"""Each subject keeps its own models; Django finds them here."""

import studies.accounts.models
import studies.accounts.tokens
import studies.assets.models
import studies.history.models
import studies.jobs.models
import studies.study.models
import studies.worksheet.models  # noqa: F401
