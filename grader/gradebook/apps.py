from django.apps import AppConfig


class GradebookConfig(AppConfig):
    name = "grader.gradebook"

    def ready(self) -> None:
        from grader.assignments.signals import deadlines_changed, settings_changed
        from grader.gradebook import receivers
        from grader.submissions.signals import hand_marked, marked

        marked.connect(receivers.on_marked)
        hand_marked.connect(receivers.on_hand_marked)
        settings_changed.connect(receivers.on_settings_changed)
        deadlines_changed.connect(receivers.on_deadlines_changed)
