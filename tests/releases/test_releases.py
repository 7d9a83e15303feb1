"""Data from every release opens in this one. If this fails, mend the code, never the fixture."""

import json
import lzma

import pytest
from django.core.management import call_command

from grader.backups.restoring import checked_header, restoring
from tests.releases import make, opening

pytestmark = pytest.mark.parametrize("release", make.releases(), ids=lambda release: release.name)


def recorded(release):
    return json.loads((release / make.RECORDED).read_text())


def test_its_database_migrates_and_opens_whole(release, own_database):
    own_database.write_bytes(lzma.decompress((release / make.DATABASE).read_bytes()))
    call_command("migrate", verbosity=0)
    opening.assert_as_recorded(recorded(release))
    opening.visit_as_staff()
    opening.visit_as_student()


def test_its_backup_restores(release, own_database):
    with restoring(release / make.BACKUP, checked_header(release / make.BACKUP)):
        pass
    call_command("migrate", check_unapplied=True)
    opening.assert_as_recorded(recorded(release))
    opening.signed_in_as("demo-quokka")
