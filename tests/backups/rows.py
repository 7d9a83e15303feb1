"""Every row as Django reads it."""

import hashlib
import json

from django.apps import apps


def exactly(value):
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest()
    return repr(value)


def unsigned(text):
    """PostgreSQL's JSON has no negative zero."""
    return float(text) + 0.0


def every_row():
    lines = []
    for model in apps.get_models(include_auto_created=True):
        for row in model._base_manager.values():
            plain = json.loads(json.dumps(row, default=exactly), parse_float=unsigned)
            lines.append(f"{model._meta.label} {json.dumps(plain, sort_keys=True)}")
    return sorted(lines)
