from django.apps import AppConfig


class LmsConfig(AppConfig):
    name = "grader.lms"

    def ready(self) -> None:
        from grader.assignments.copying import copied
        from grader.gradebook.signals import grade_changed
        from grader.lms import linking, outbox

        grade_changed.connect(outbox.on_grade_changed)
        copied.connect(linking.on_copied)
