from django import template

register = template.Library()


@register.filter
def estimate(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, and written out in full unless it is extreme."""
    return f"{float(f'{value:.{digits}g}'):,.12g}"
