"""Each subject keeps its own models; Django finds them here."""

import rcm.plan.models
import rcm.usage.models  # noqa: F401
