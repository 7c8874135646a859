"""Each subject keeps its own models; Django finds them here."""

import rcm.library.models
import rcm.monitoring.models
import rcm.plan.models
import rcm.usage.models  # noqa: F401
