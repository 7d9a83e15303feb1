"""Where an invitation or a reset link leads."""

from axes.utils import reset
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from grader.accounts import links
from grader.accounts.forms import PasswordForm, sign_in
from grader.forms import posted


@never_cache
def choose_password(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link does not use it up, since mail scanners open links too."""
    user = links.user_of(token)
    if user is None:
        return render(request, "accounts/link_ended.html", status=410)
    form = PasswordForm(posted(request))
    if not form.is_valid():
        return render(request, "accounts/choose_password.html", {"form": form, "account": user})
    user.keyholder = None
    form.give_to(user)
    reset(username=user.username)
    sign_in(request, user)
    messages.success(request, f"Your password is set. You sign in as {user.username}.")
    return redirect("site:home")
