from django import template
from django.utils.html import format_html, json_script

from studies.charts.theme import Spec

register = template.Library()


@register.simple_tag
def vega_chart(spec: Spec) -> str:
    """`{% vega_chart spec %}` draws a chart in a page or in a fragment that htmx loads."""
    return format_html("<vega-chart>{}</vega-chart>", json_script(spec))
