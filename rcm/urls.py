"""Each subject's `urls` module lists its `api` routes and its `pages`."""

from importlib import import_module

SUBJECTS = (
    "cmms",
    "intervals",
    "library",
    "life",
    "monitoring",
    "plan",
    "techniques",
    "usage",
    "webhooks",
    "work_orders",
)

_modules = [import_module(f"rcm.{subject}.urls") for subject in SUBJECTS]
api = [route for module in _modules for route in module.api]
pages = [route for module in _modules for route in module.pages]
