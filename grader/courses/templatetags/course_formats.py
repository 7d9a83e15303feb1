"""Points and times, written the same way everywhere. Every template has these filters."""

from datetime import datetime

from django import template
from django.utils import dateformat, timezone

from grader.records import points_text

register = template.Library()
register.filter("points", points_text)


@register.filter
def when(moment: datetime | None) -> str:
    """In the course's time zone, which it names."""
    return dateformat.format(timezone.localtime(moment), "D j M Y, H:i T") if moment else ""
