import pytest
from django.db import connection

from grader.backups.database import pointed_at


@pytest.fixture
def own_database(tmp_path, django_db_blocker):
    """The service uses this SQLite file, which is not there yet, in place of the tests' own."""
    if connection.vendor != "sqlite":
        pytest.skip("tests/deployment does this on PostgreSQL")
    file = tmp_path / "data" / "carryover.sqlite3"
    file.parent.mkdir()
    with django_db_blocker.unblock(), pointed_at(file):
        yield file
