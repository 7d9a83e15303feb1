from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from grader import prepared
from grader.accounts.models import User
from grader.assignments.models import Variant
from grader.courses.models import Enrolment
from grader.submissions.models import Draft


@prepared.select
def variants(students, since):
    found = Variant.objects.select_related("item__assignment", "sitting", "draft")
    found = found.filter(sitting__enrolment__in=students)
    return found.filter(created_at__gt=since) if since else found


def fields_of(record):
    return [getattr(record, field.attname) for field in record._meta.concrete_fields]


def test_it_gives_what_the_orm_gives(work, student, django_assert_num_queries):
    [plain] = variants.__wrapped__([student.pk], None)
    for _ in range(2):
        with django_assert_num_queries(1):
            [same] = variants([student.pk], None)
            assert fields_of(same) == fields_of(plain)
            assert fields_of(same.item.assignment) == fields_of(plain.item.assignment)
            assert not hasattr(same, "draft")


def test_each_call_uses_its_own_arguments(student, classmate, work):
    now = timezone.now()
    assert variants([student.pk], now - timedelta(days=1)) == [work.variant]
    assert variants([student.pk], now) == []
    assert variants([classmate.pk], None) != [work.variant]
    assert work.variant in variants([classmate.pk, student.pk], None)
    assert variants([], None) == []


@pytest.mark.parametrize(
    "build",
    [
        lambda name: User.objects.filter(username=name.upper() + "!"),
        lambda name: User.objects.filter(username=name, created_at__lt=timezone.now()),
    ],
)
def test_a_query_that_would_keep_a_stale_value_is_refused(db, build):
    with pytest.raises(TypeError, match="varies with more than its arguments"):
        prepared.select(build)("student")


def test_records_are_inserted_once_and_updated(work):
    @prepared.update
    def rewrite(revision, content):
        return Draft.objects.filter(revision=revision), {"content": content}

    draft = Draft(variant=work.variant, content={"cell": "a"}, saved_at=timezone.now())
    assert [prepared.insert_unless_present(draft) for _ in range(2)] == [True, False]
    assert [rewrite(1, {"cell": "b"}), rewrite(2, {"cell": "c"})] == [1, 0]
    assert Draft.objects.values_list("content", "saved_at").get() == ({"cell": "b"}, draft.saved_at)


def test_only_the_named_rows_are_deleted_and_none_that_others_may_refer_to(work):
    Draft.objects.create(variant=work.variant, content={}, saved_at=timezone.now())
    remove = prepared.delete(lambda revision: Draft.objects.filter(revision=revision))
    assert [remove(2), remove(1), Draft.objects.count()] == [0, 1, 0]
    with pytest.raises(TypeError, match="may refer to a variant"):
        prepared.delete(lambda pk: Variant.objects.filter(pk=pk))(work.variant.pk)


@pytest.mark.parametrize("count", [1, 2])
def test_one_record_is_stored_as_many_are(db, count):
    users = [User(username=f"u{n}", name="First") for n in range(count)]
    prepared.store(users)
    for user in users:
        user.name, user.is_active = "Second", False
    prepared.insert_missing(users)
    assert list(User.objects.values_list("name", "is_active")) == [("First", True)] * count
    prepared.store(users, updating=["name"])
    assert list(User.objects.values_list("name", "is_active")) == [("Second", True)] * count


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL keeps plans")
def test_postgresql_keeps_the_plan(student):
    names = prepared.select(lambda pk: Enrolment.objects.filter(pk=pk).values_list("lms_username"))
    assert names(student.pk) == [("",)]
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        assert any('AS "lms_username"' in statement for (statement,) in cursor.fetchall())
