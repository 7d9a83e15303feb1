from django.apps import AppConfig


class GradebookConfig(AppConfig):
    name = "grader.gradebook"

    def ready(self) -> None:
        from grader.assignments.signals import settings_changed
        from grader.gradebook import grades
        from grader.submissions.signals import marked

        marked.connect(grades.on_marked)
        settings_changed.connect(grades.on_settings_changed)
