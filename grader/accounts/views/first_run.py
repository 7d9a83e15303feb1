"""The page that makes a new installation's administrator."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login, password_validation
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from grader.accounts import installation
from grader.accounts.models import User
from grader.forms import posted

NEW_PASSWORD = forms.PasswordInput({"autocomplete": "new-password"})


class AdministratorForm(forms.Form):
    code = forms.CharField(label="Setup code", help_text="The server printed it when it started.")
    name = forms.CharField(label="Your name", max_length=200)
    username = forms.CharField(max_length=150, help_text="What you will sign in with.")
    email = forms.EmailField(label="E-mail (optional)", required=False, max_length=254)
    password = forms.CharField(
        strip=False,
        widget=NEW_PASSWORD,
        help_text="At least 8 characters.",
        validators=[password_validation.validate_password],
    )
    again = forms.CharField(label="Password again", strip=False, widget=NEW_PASSWORD)

    def clean_code(self) -> None:
        if not constant_time_compare(self.cleaned_data["code"], installation.setup_code()):
            raise forms.ValidationError("That is not the code that the server printed.")

    def clean_username(self) -> str:
        username = User.normalize_username(self.cleaned_data["username"])
        if User.objects.filter(username=username).exists():
            raise forms.ValidationError("That username is taken.")
        return username

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "password" in data and data["password"] != data.get("again"):
            self.add_error("again", "The two passwords differ.")
        return data


@transaction.atomic
def first_run(request: HttpRequest) -> HttpResponse:
    if not installation.awaits_administrator():
        raise Http404
    form = AdministratorForm(posted(request))
    if not installation.needs_setup_code(request):
        del form.fields["code"]
    if not form.is_valid():
        return render(request, "accounts/first_run.html", {"form": form})
    data = form.cleaned_data
    user = User(
        username=data["username"], name=data["name"], email=data["email"], is_administrator=True
    )
    user.set_password(data["password"])
    user.save()
    login(request, user, backend=settings.AUTHENTICATION_BACKENDS[-1])
    return redirect("site:home")
