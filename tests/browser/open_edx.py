"""Open edX's LTI consumer behind a few pages: a platform that somebody else wrote.

It needs Django settings of its own, so it runs as a process. Give it Carryover's address, and it
prints its own.
"""

import sys
from html import escape
from types import SimpleNamespace

import django
from django.conf import settings
from pylti1p3.dynamic_registration import generate_key_pair

from tests.grader.lms.serving import server_for

APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "config_models",
    "waffle",
    "lti_consumer",
]
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"


class Platform:
    def __init__(self, tool):
        self.server = server_for(self.answer)
        self.url, self.tool, self.key = self.server.url, tool, generate_key_pair(2048)[0]
        self.items, self.scores, self.stamps = [], {}, {}

    def consumer(self):
        from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer

        made = LtiAdvantageConsumer(
            iss=self.url,
            lti_oidc_url=f"{self.tool}/lti/login/",
            lti_launch_url=f"{self.tool}/lti/launch/",
            client_id="client",
            deployment_id="1",
            rsa_key=self.key,
            rsa_key_id="platform",
            redirect_uris=[f"{self.tool}/lti/launch/"],
            tool_keyset_url=f"{self.tool}/lti/keys.json",
        )
        made.enable_deep_linking(f"{self.tool}/lti/pick/", f"{self.url}/picked")
        return made

    def answer(self, request):
        page = getattr(self, "on_" + request.path.rpartition("/")[2], None)
        return page(request, self.consumer()) if page else (200, "")

    def on_course(self, request, consumer):
        from lti_consumer.data import Lti1p3LaunchData

        who, kind = request.query["as"], request.query.get("for", "LtiResourceLinkRequest")
        launch = Lti1p3LaunchData(who, who, "configuration", "link", message_type=kind)
        source = escape(consumer.prepare_preflight_url(launch))
        return 200, f'<iframe title="Tool" width="700" height="800" src="{source}"></iframe>'

    def on_auth(self, request, consumer):
        who = request.query["login_hint"]
        consumer.set_user_data(who, who, full_name=f"Test {who.title()}")
        consumer.set_context_claim("course", context_title="Structures in Open edX")
        consumer.set_resource_link_claim("link")
        consumer.enable_ags(f"{self.url}/columns", f"{self.url}/columns/1")
        for item in self.items:
            consumer.set_dl_content_launch_parameters(item["url"], item["custom"])
        fields = consumer.generate_launch_request(request.query).items()
        inputs = "".join(f'<input type="hidden" name="{n}" value="{escape(v)}">' for n, v in fields)
        form = f'<form method="post" action="{request.query["redirect_uri"]}">{inputs}</form>'
        return 200, form + "<script>document.forms[0].submit()</script>"

    def on_picked(self, request, consumer):
        self.items = consumer.check_and_decode_deep_linking_token(request.data["JWT"])
        return 200, "".join(f"<p>Linked {escape(item['title'])}</p>" for item in self.items)

    def on_keys(self, request, consumer):
        return 200, consumer.get_public_keyset()

    def on_token(self, request, consumer):
        return 200, consumer.access_token(request.data)

    def on_scores(self, request, consumer):
        from lti_consumer.lti_1p3.extensions.rest_framework.serializers import LtiAgsScoreSerializer

        if not consumer.check_token(request.headers["Authorization"].split()[1], [SCORE_SCOPE]):
            return 403, ""
        who = request.data["userId"]
        score = LtiAgsScoreSerializer(self.stamps.get(who), data=request.data)
        if not score.is_valid():
            return 400, score.errors
        self.stamps[who] = SimpleNamespace(timestamp=score.validated_data["timestamp"])
        self.scores[who] = [score.validated_data[part] for part in ("score_given", "score_maximum")]
        return 201, {}

    def on_gradebook(self, request, consumer):
        return 200, self.scores


if __name__ == "__main__":
    settings.configure(INSTALLED_APPS=APPS, PLATFORM_NAME="Test", SECRET_KEY="test", USE_TZ=True)
    django.setup()
    platform = Platform(sys.argv[1])
    print(platform.url, flush=True)
    platform.server.serve_forever()
