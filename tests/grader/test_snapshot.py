"""Here, so that it runs on both databases. The other tests of backups are in tests/backups."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from grader.backups import archive, saving
from grader.courses.models import Course


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(
    transactional_db, tmp_path, monkeypatch
):
    def add_a_course():
        Course.objects.create(title="Made during the backup")
        connection.close()

    def write_and_then_read(model, read=saving._table):
        if model._meta.label == "courses.Course":
            with ThreadPoolExecutor() as writer:
                writer.submit(add_a_course).result()
        return read(model)

    Course.objects.create(title="Made before")
    monkeypatch.setattr(saving, "_table", write_and_then_read)
    saving.back_up(tmp_path / "backup", "")
    saved = {table.model: list(table.rows) for table in archive.tables(tmp_path / "backup")}
    assert (Course.objects.count(), len(saved["courses.course"])) == (2, 1)
