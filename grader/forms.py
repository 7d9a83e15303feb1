"""How every form is drawn: `{{ form }}` gives labelled fields with their help and errors."""

from django import forms
from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    form_template_name = "pieces/form.html"
    field_template_name = "pieces/field.html"


class MomentInput(forms.DateTimeInput):
    """The browser's own picker. It is read in the active time zone, which is the course's."""

    input_type = "datetime-local"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%dT%H:%M")
