from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "grader.jobs"

    def ready(self) -> None:
        """Let every app register its sweepers and its kinds of job."""
        autodiscover_modules("tasks")
