"""Giving an input to the service, as its user would. Each function returns the refusal, if any."""

import html
import random
import re
import time
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from benchmarks.limits.problem_files import beam, yaml
from grader.courses.models import Course, Role
from problems.sheets.form import Block, Field, Kind
from problems.sheets.limits import FORM_LIMITS
from tests.grader.cast import Worker, member, set_assignment, signed_in, url, work_of

_COMPLAINT = re.compile(r'class="(?:field-error|notice error)[^>]*>(.*?)</p>', re.DOTALL)


class Service:
    def __init__(self) -> None:
        self.course = Course.objects.create(title="Limits")
        self.student = member(self.course, "student", student_id="1", name="Test Person")
        self.staff = signed_in(member(self.course, "instructor", Role.INSTRUCTOR))
        self.portal = self._work(beam(3))
        self.slowest = (0.0, "")

    def upload(self, data: bytes) -> str:
        file = SimpleUploadedFile("answers", data)
        answer = self._ask(self.portal.client.post, self.portal.url("upload"), {"file": file})
        return str(answer.json().get("error", ""))

    def class_list(self, data: bytes) -> str:
        fields = {"file": SimpleUploadedFile("list", data), "role": "student"}
        page = self._ask(self.staff.post, url("courses:add_people", self.course), fields)
        if refusal := _complaint(page, "listed"):
            return refusal
        self._ask(
            self.staff.post,
            url("courses:apply_list", self.course),
            _hidden(page) | {"way_in": "later"},
        )
        return ""

    def gradebook(self, data: bytes) -> str:
        fields = {"file": SimpleUploadedFile("grades", data)}
        return _complaint(
            self._ask(self.staff.post, url("lms:files", self.course), fields), "packed"
        )

    def problem_file(self, source: str) -> str:
        fields = {"file": SimpleUploadedFile("problem.yaml", source.encode())}
        page = self._ask(self.staff.post, url("authoring:import", self.course), fields)
        if page.status_code != 302:
            text = re.sub(
                "(?s)<textarea.*</textarea>|<[^>]*>", " ", page.text.partition("<main")[2]
            )
            return html.unescape(" ".join(text.split())).rpartition("then save it.")[2]
        self._ask(self.staff.get, page["Location"])
        self._ask(
            self.staff.get,
            url("authoring:supply", self.course, self.course.templates.latest("created_at")),
        )
        return ""

    def garbage(self, case: tuple[dict[str, Any], int, int]) -> str:
        """A form as full as it can be, then everything that is done with it."""
        work = self._work(case[0])
        tables = _garbage(work, *case[1:])
        self._ask(work.post, "draft", revision=0, filled=tables)
        self._ask(work.post, "check", filled=tables)
        answer = self._ask(work.post, "submit", filled=tables, key="a" * 32)
        if answer.status_code != 202:
            return str(answer.json()["error"])
        submission = work.variant.submissions.get()
        for name in ("sheet", "gradebook:ask", "reports:feedback"):
            if self._ask(work.get, name, submission).status_code != 200:
                raise AssertionError(f"{name} is not shown")
        return ""

    def _work(self, data: dict[str, Any]) -> Worker:
        return work_of(self.student, set_assignment(self.course, yaml(data)))

    def _ask(self, request: Any, where: str, *args: Any, **fields: Any) -> Any:
        start = time.process_time()
        response = request(where, *args, **fields)
        seconds = time.process_time() - start
        self.slowest = max(self.slowest, (seconds, response.resolver_match.url_name))
        return response


def _hidden(page: Any) -> dict[str, str]:
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))


def _complaint(page: Any, onward: str) -> str:
    return "" if onward in _hidden(page) else html.unescape(_COMPLAINT.findall(page.text)[0])


def _garbage(work: Worker, rows: int, length: int) -> list[dict[str, Any]]:
    """Every copy of every table, with up to so many free rows in all, and cells of that length."""
    problem, dice = work.variant.problem, random.Random(0)
    blocks = [block for block in problem.method.form(problem) for _ in range(block.repeats or 1)]

    def text(field: Field) -> str:
        number = f"{dice.uniform(-99, 99):.1f}"
        if field.kind is Kind.CHOICE:
            return dice.choice(field.choices)
        if field.kind is Kind.EXPRESSION:
            return f"{number}EI(2tB + tC) + {dice.randrange(99)} = 0"
        return number.ljust(length, "1")

    def row(block: Block, index: int, number: int = 0) -> dict[str, Any]:
        label = block.grows[number % len(block.grows)] if block.grows else ""
        return {"row": index, "label": label, "cells": list(map(text, block.fields(index)))}

    tables = [[row(b, n) for n, spec in enumerate(b.rows) if not spec.free] for b in blocks]
    growing = [
        (b, table) for b, table in zip(blocks, tables, strict=True) if b.first_free is not None
    ]
    fixed = [each for table in tables for each in table]
    width = max((len(b.fields(b.first_free)) for b, _ in growing), default=1)
    cells = min(FORM_LIMITS.cells, FORM_LIMITS.characters // (length + 2)) - sum(
        len(e["cells"]) for e in fixed
    )
    for block, table in growing:
        count = min(rows - len(fixed), cells // width) // len(growing)
        table += [row(block, block.first_free, number) for number in range(count)]
    return [{"block": b.id, "rows": table} for b, table in zip(blocks, tables, strict=True)]
