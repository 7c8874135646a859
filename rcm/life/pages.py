from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from rest_framework.serializers import ValidationError

from rcm.life.charts import analysis_context
from rcm.life.shapes import analysed
from rcm.life.typed import COSTS, messages_by_field, numbers_in, single_numbers
from studies.pages import PageRequest
from studies.problems import Invalid


def calculator(request: PageRequest) -> HttpResponse:
    """Stores nothing. The form is posted because pasted ages outgrow an address."""
    form = request.POST
    context: dict[str, Any] = {"typed": form}
    if form:
        try:
            ages = {name: numbers_in(form, name) for name in ("failures", "suspensions")}
            found = analysed(ages | single_numbers(form, (*COSTS, "confidence", "shape", "scale")))
            context |= analysis_context(found, "Age")
        except (Invalid, ValidationError) as error:
            context["errors"] = messages_by_field(error)
    return render(request, "life/calculator.html", context)
