import threading

import pytest
from django.core.cache import cache

from grader.lms import keys
from grader.lms.models import Platform
from tests.grader.lms.fake import FakeLms


@pytest.fixture
def lms(db, settings):
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = True
    cache.clear()
    fake = FakeLms()
    fake.tool_keys = keys.key_set()
    threading.Thread(target=fake.server.serve_forever, args=[0.01], daemon=True).start()
    yield fake
    fake.server.shutdown()
    fake.server.server_close()


@pytest.fixture
def platform(lms):
    return Platform.objects.create(
        name="Test LMS",
        issuer=lms.url,
        client_id="client",
        deployment_ids="7",
        login_url=f"{lms.url}/auth",
        token_url=f"{lms.url}/token",
        key_set_url=f"{lms.url}/keys",
    )


@pytest.fixture
def context(platform, course, lms):
    return platform.contexts.create(
        course=course,
        deployment_id="7",
        lms_id="course-1",
        roster_url=f"{lms.url}/roster",
        columns_url=f"{lms.url}/columns",
    )
