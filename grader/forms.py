"""How every form is drawn: `{{ form }}` gives labelled fields with their help and errors."""

from typing import TYPE_CHECKING, Generic, TypeVar

from django import forms
from django.db.models import Model
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict

ModelT = TypeVar("ModelT", bound=Model)

if TYPE_CHECKING:
    ModelForm = forms.ModelForm
else:

    class ModelForm(forms.ModelForm, Generic[ModelT]):
        """Django's own takes no type argument at run time."""


class Renderer(TemplatesSetting):
    form_template_name = "pieces/form.html"
    field_template_name = "pieces/field.html"


class MomentInput(forms.DateTimeInput):
    """The browser's own picker. It is read in the active time zone, which is the course's."""

    input_type = "datetime-local"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%dT%H:%M")


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it binds an empty post too."""
    return request.POST if request.method == "POST" else None
