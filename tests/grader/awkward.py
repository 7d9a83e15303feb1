"""Awkward text, and a course that has it in every field that a person or an LMS can write."""

import json
from decimal import Decimal
from pathlib import Path

from django.apps import apps
from django.db import models
from django.db.models.functions import Cast, Concat, Left
from django.utils import timezone

from grader.gradebook.adjusting import override
from grader.submissions.hand_marks import give_mark
from problems.structures.document import read_document
from tests.grader.cast import bar_answer, change, work_of

DATA = Path(__file__).parents[1] / "data"

# It leaves an attribute, a text area and a title, starts a formula, and climbs out of a folder.
AWKWARD = "=1\"'><x-y z></textarea></title>&lt;\r\nB: ;@\x07../\\"

# Every other field of text takes it, so a new one is tried without being listed.
WRITTEN_BY_THE_SERVICE = {
    *("password", "time_zone", "join_code", "library_name", "method", "source", "units"),
    *("positive", "networks", "code", "digest", "key", "kind", "return_url", "content_type"),
    *("private_pem", "public_pem", "nonce", "StoredFile.name"),
}


def awkward_template():
    data = read_document((DATA / "frames/beam-two-span.yaml").read_bytes()).data
    return json.dumps({**data, "title": AWKWARD, "text": AWKWARD, "meta": {AWKWARD: AWKWARD}})


def fill_with_work(scene):
    """So that the pages have something of each kind to show."""
    user, sitting = scene.instructor.user, scene.variant.sitting
    table = bar_answer(AWKWARD)
    table[1]["rows"][0]["label"] = AWKWARD
    scene.submission = work_of(scene.student, scene.assignment).hand_in(table)
    for answered_at in (None, timezone.now()):
        scene.submission.queries.create(line=1, answered_at=answered_at, answered_by=user)
    change(scene.student, section=scene.course.sections.create(name="Monday"))
    sketch = scene.assignment.items.create(position=3, title="Sketch", points=2, by_hand=True)
    give_mark(sitting, sketch, Decimal(1), "Neat", user)
    override(scene.assignment, scene.student, scene.item, Decimal(9), "Seen", user)
    scene.assignment.extensions.create(section=scene.student.section)
    sitting.events.create(kind="retimed", by=user)


def make_awkward():
    unique = Concat(models.Value(AWKWARD), Cast("pk", models.CharField()))
    for model in apps.get_models():
        names = {
            field.name: Left(unique, field.max_length or 9999)
            for field in model._meta.fields
            if isinstance(field, models.CharField | models.TextField) and not field.choices
            if WRITTEN_BY_THE_SERVICE.isdisjoint({field.name, f"{model.__name__}.{field.name}"})
        }
        if names and model.__module__.startswith("grader."):
            model.objects.update(**names)
