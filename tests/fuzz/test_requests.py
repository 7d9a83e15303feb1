"""Garbage in any field of any form, or in an address, never gives a server error."""

import json
from copy import deepcopy

import pytest
from django.db import connection, transaction
from django.urls import reverse
from hypothesis import strategies as st

from tests.fuzz.effort import fuzz
from tests.fuzz.garbage import edits, is_storable, places, spoil_tree, texts, values
from tests.fuzz.pages import Forms
from tests.grader.awkward import fill_with_work
from tests.grader.cast import RIGHT, Visitor, signed_in
from tests.grader.every_url import RULES, ids_for

PAGES = sorted(name for name, rule in RULES.items() if rule.allowed and rule.method == "GET")
ASKED = ("q", "section", "version", "sample", "way", "only", "code", "key", "kind", "page", "sort")
TIMES = ("9999-12-31T23:59", "0001-01-01T00:00", "2026-03-08T02:30", "9999-12-31")
# A browser cannot send half a character, except in JSON.
typed = (texts | st.sampled_from(TIMES)).map(lambda text: text.encode(errors="replace").decode())


@pytest.fixture(autouse=True)
def _as_strict_as_postgresql(db):
    def execute(run, sql, params, many, context):
        assert is_storable([each for each in params or () if isinstance(each, str)])
        return run(sql, params, many, context)

    with connection.execute_wrapper(execute):
        yield


@pytest.fixture
def busy(scene):
    fill_with_work(scene)
    return scene


@fuzz(25, name=st.sampled_from(PAGES), place=places, text=typed)
def test_a_page_answers_whatever_its_address_asks_and_its_forms_hold(busy, name, place, text):
    with transaction.atomic():
        scene, allowed = deepcopy(busy), sorted(RULES[name].allowed)
        who = (
            "instructor" if "instructor" in allowed and place % 3 else allowed[place % len(allowed)]
        )
        visitor = Visitor() if who == "signed out" else signed_in(getattr(scene, who))
        address = reverse(name, kwargs=ids_for(name, scene))
        assert visitor.get(address, {ASKED[place % len(ASKED)]: text}).status_code < 500
        page = visitor.get(address)
        if page["Content-Type"].startswith("text/html"):
            forms = [form for form in Forms(address, page.text).found if form.fields]
            for form in forms[place % len(forms) :][:1] if forms else ():
                field = list(form.fields)[place // 7 % len(form.fields)]
                answer = form.send(visitor, {field: text}, button=place)
                if answer.get("Location", "").startswith("/"):
                    answer = visitor.get(answer["Location"])
                assert answer.status_code < 500
        transaction.set_rollback(True)


@fuzz(
    15, name=st.sampled_from(["submit", "draft", "check", "steps", "paste"]), changes=edits(values)
)
def test_json_from_the_answer_table_is_stored_or_refused_in_words(work, name, changes):
    good = {"filled": RIGHT, "revision": 0, "key": "a" * 32, "step": "", "text": "Load,12,12"}
    with transaction.atomic():
        body = json.dumps(spoil_tree(good, changes))
        answer = work.client.post(work.url(name), body, "application/json")
        if answer.status_code == 202:
            assert work.variant.submissions.get().marking
        else:
            assert answer.status_code in (200, 409) or answer.json()["error"]
        transaction.set_rollback(True)


@pytest.mark.parametrize("text", ["8\x000", "80\ud800", "\udc00"])
def test_a_cell_that_a_database_would_refuse_loses_no_submission(work, text):
    table = deepcopy(RIGHT)
    table[1]["rows"][1]["cells"][1] = table[1]["rows"][1]["label"] = text
    assert work.post("draft", revision=0, filled=table).status_code == 200
    assert work.hand_in(table).marking
