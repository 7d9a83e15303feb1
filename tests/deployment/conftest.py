import os
from uuid import uuid4

import psycopg
import pytest


@pytest.fixture
def database_url():
    """Of an empty PostgreSQL database, which is dropped afterwards."""
    server = os.environ.get("TEST_POSTGRES_URL", "postgres://postgres@127.0.0.1:5432")
    name = f"carryover_{uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as postgres:
        postgres.execute(f"CREATE DATABASE {name}")
        yield f"{server}/{name}"
        postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")
