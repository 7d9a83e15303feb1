from django.apps import AppConfig
from django.db.models.signals import post_delete


class SubmissionsConfig(AppConfig):
    name = "grader.submissions"

    def ready(self) -> None:
        from grader.submissions.photos import on_photo_deleted

        post_delete.connect(on_photo_deleted, sender="submissions.Photo")
