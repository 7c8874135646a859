"""Each subject keeps its own models; Django finds them here."""

# ruff: noqa: F401
import rcm.cmms.models
import rcm.intervals.models
import rcm.library.models
import rcm.monitoring.models
import rcm.plan.models
import rcm.techniques.models
import rcm.usage.models
import rcm.webhooks.models
import rcm.work_orders.models
