import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeca_site.settings")

app = Celery("fmeca")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
