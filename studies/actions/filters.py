"""The filters of a list of actions, for the API and for the pages."""

from typing import Any

import django_filters

from studies.actions.models import ActionStatus
from studies.actions.selectors import state_conditions

STATES = {
    "unfinished": "Unfinished",
    "overdue": "Overdue",
    "unplanned": "No owner or date",
    "awaits_ratings": "To rate again",
}


class ActionFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=ActionStatus.choices)
    state = django_filters.ChoiceFilter(choices=list(STATES.items()), method="by_state")
    owner = django_filters.CharFilter(lookup_expr="iexact")
    row = django_filters.NumberFilter("row_id")
    due_by = django_filters.DateFilter("due_date", "lte", input_formats=["%Y-%m-%d"])

    def by_state(self, actions: Any, name: str, value: str) -> Any:
        return actions.filter(state_conditions()[value])
