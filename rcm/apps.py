from importlib import import_module

from django.apps import AppConfig

# `studies` may not import `rcm`, so these modules add their tabs, report sections and examples.
HOOKS = [
    "rcm.intervals.hooks",
    "rcm.library.hooks",
    "rcm.monitoring.hooks",
    "rcm.plan.hooks",
    "rcm.webhooks.hooks",
    "rcm.work_orders.hooks",
    "rcm.techniques.hooks",
]


class RcmConfig(AppConfig):
    name = "rcm"

    def ready(self) -> None:
        for module in HOOKS:
            import_module(module)
