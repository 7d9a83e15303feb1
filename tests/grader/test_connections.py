import psycopg
import pytest
from django.db import IntegrityError, OperationalError, connection, transaction
from django.utils import timezone

from grader import connections, prepared
from grader.accounts.models import User
from grader.submissions.models import Draft

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="of PostgreSQL alone")

named = prepared.select(lambda name: User.objects.filter(username=name))


def hang_up():
    with psycopg.connect(connection.connection.info.dsn) as other:
        other.execute(
            "SELECT pg_terminate_backend(%s, 5000)", [connection.connection.info.backend_pid]
        )


def next_request():
    connection.health_check_done = False
    connections.look_over()


def test_a_connection_is_trusted_until_the_server_hangs_up(transactional_db, student):
    next_request()
    next_request()
    assert connection.health_check_done
    hang_up()
    next_request()
    assert named("student") == [student.user]


def test_a_connection_lost_during_a_request_is_an_error_that_django_knows(transactional_db):
    named("student")
    hang_up()
    with pytest.raises(OperationalError):
        named("student")
    connection.close()


def test_a_prepared_statement_that_opens_a_transaction_is_undone_with_it(transactional_db, work):
    draft = Draft(variant=work.variant, content={}, saved_at=timezone.now())

    @transaction.atomic
    def insert_twice():
        prepared.insert(draft)
        prepared.insert(draft)

    with pytest.raises(IntegrityError):
        insert_twice()
    assert not Draft.objects.exists()
