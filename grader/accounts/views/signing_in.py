"""Signing in, and changing one's password."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.auth.views import LoginView, PasswordChangeView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from grader.accounts import installation
from grader.accounts.addresses import counted_address
from grader.accounts.limits import Limit
from grader.accounts.models import User
from grader.accounts.passwords import attempted_username

# django-axes limits the guesses at one name. Past this many at all names, each name has only one,
# so a class at the same address can still sign in.
WRONG_AT_AN_ADDRESS = Limit("wrong passwords at an address", 500, timedelta(minutes=5))
WRONG_FOR_A_NAME = Limit("wrong passwords for a name at an address", 1, timedelta(minutes=5))


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match.",
    }


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if installation.awaits_administrator() and not User.objects.filter(is_active=True).exists():
            return redirect("accounts:first_run")
        return super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        address = counted_address(request)
        self.tried = (address, attempted_username(request, None))
        if WRONG_AT_AN_ADDRESS.reached(address) and WRONG_FOR_A_NAME.reached(self.tried):
            return render(request, settings.AXES_LOCKOUT_TEMPLATE, status=429)
        return super().post(request, *args, **kwargs)

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        WRONG_AT_AN_ADDRESS.count(self.tried[0])
        WRONG_FOR_A_NAME.count(self.tried)
        return super().form_invalid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            demo_users=installation.demo_users(),
            demo_password=installation.DEMO_PASSWORD,
            **kwargs,
        )


class ChangePassword(PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("site:home")

    def form_valid(self, form: PasswordChangeForm) -> HttpResponse:
        response = super().form_valid(form)
        User.objects.filter(pk=form.user.pk).update(has_issued_password=False)
        messages.success(self.request, "Your password is changed.")
        return response
