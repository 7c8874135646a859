from celery import shared_task

from studies.search.index import catch_up
from studies.study.models import Study


@shared_task
def index_changes() -> None:
    catch_up(Study.objects.all())
