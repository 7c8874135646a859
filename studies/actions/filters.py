"""The filters of a list of actions, for the API and for the pages."""

from typing import Any

import django_filters
from django.db.models import Q

from studies.actions.models import UNFINISHED, ActionStatus
from studies.actions.selectors import AWAITS_RATINGS, overdue

STATES = {
    "unfinished": "Open or in progress",
    "overdue": "Overdue",
    "unplanned": "Lacks an owner or a due date",
    "awaits_ratings": "Done, not rated again",
}


class ActionFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=ActionStatus.choices)
    state = django_filters.ChoiceFilter(choices=list(STATES.items()), method="by_state")
    owner = django_filters.CharFilter(lookup_expr="iexact")
    row = django_filters.NumberFilter("row_id")
    due_by = django_filters.DateFilter("due_date", "lte", input_formats=["%Y-%m-%d"])

    def by_state(self, actions: Any, name: str, value: str) -> Any:
        conditions = {
            "unfinished": Q(status__in=UNFINISHED),
            "overdue": overdue(),
            "unplanned": (Q(owner="") | Q(due_date=None)) & ~Q(status=ActionStatus.CANCELLED),
            "awaits_ratings": AWAITS_RATINGS,
        }
        return actions.filter(conditions[value])
