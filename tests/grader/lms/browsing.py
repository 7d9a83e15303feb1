"""A browser that the fake LMS sends to Carryover."""

from urllib.parse import parse_qsl, urlsplit

from django.contrib.auth import get_user
from django.urls import reverse

from tests.grader.cast import Visitor


class Launcher(Visitor):
    def __init__(self, lms):
        super().__init__(enforce_csrf_checks=True)
        self.lms = lms

    def begin(self, target="lms:launch", **headers):
        asked = {"iss": self.lms.url, "login_hint": "1", "target_link_uri": reverse(target)}
        return self.post(reverse("lms:login"), asked, headers=headers)

    def signed(self, claims, key=None, target="lms:launch"):
        request = dict(parse_qsl(urlsplit(self.begin(target)["Location"]).query))
        token = self.lms.sign({"nonce": request["nonce"], **claims}, key)
        return {"state": request["state"], "id_token": token}

    def arrive(self, fields):
        return self.post(reverse("lms:launch"), fields)

    def launch(self, *args, **claims):
        return self.arrive(self.signed(self.lms.claims(*args, **claims)))

    def answer(self, page, answer, **fields):
        ticket = page.context["ticket"]
        return self.post(reverse("lms:step"), {"ticket": ticket, "answer": answer, **fields})

    @property
    def user(self):
        return get_user(self)
