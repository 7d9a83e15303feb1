"""An LMS that takes scores as Canvas or as Moodle does."""

import time
from datetime import datetime
from functools import cache
from uuid import uuid4

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

from grader.lms.vocabulary import CLAIM, GRADE_SERVICE, ROSTER_SERVICE, TOOL_CONFIGURATION
from tests.grader.lms.serving import server_for

CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
LEARNER, TEACHER = f"{MEMBERSHIP}#Learner", f"{MEMBERSHIP}#Instructor"


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


class FakeLms:
    def __init__(self):
        self.server = server_for(self._answer)
        self.url, self.product, self.kid = self.server.url, "moodle", "first"
        self.column_url = f"{self.url}/columns/1?type_id=7"
        self.tool_keys, self.maximum, self.issuer = None, 10, self.url
        self.grades, self.stamps, self.posts, self.requests = {}, {}, [], []
        self.assertions, self.columns, self.roster, self.non_students = [], [], [], set()
        self.upsets = {}  # by path, answers to give first; None lets one call through
        self.registered = None

    def claims(self, subject, role=LEARNER, context="course-1", assignment=None, **others):
        now = int(time.time())
        return {
            "iss": self.url,
            "aud": "client",
            "iat": now,
            "exp": now + 60,
            "sub": subject,
            "name": f"Test {subject.title()}",
            CLAIM + "version": "1.3.0",
            CLAIM + "message_type": "LtiResourceLinkRequest",
            CLAIM + "deployment_id": "7",
            CLAIM + "roles": [role],
            CLAIM + "context": {"id": context, "title": "Structures in the LMS"},
            CLAIM + "resource_link": {"id": "link-1"},
            CLAIM + "tool_platform": {"product_family_code": self.product},
            CLAIM + "custom": {"assignment": str(assignment.pk)} if assignment else {},
            GRADE_SERVICE: {"lineitem": self.column_url, "lineitems": f"{self.url}/columns"},
            ROSTER_SERVICE: {"context_memberships_url": f"{self.url}/roster"},
            **others,
        }

    def sign(self, claims, key=None):
        return jwt.encode(claims, private_key(key or self.kid), "RS256", {"kid": self.kid})

    def verified(self, token, audience):
        key = jwt.PyJWKSet.from_dict(self.tool_keys)[jwt.get_unverified_header(token)["kid"]]
        return jwt.decode(token, key, ["RS256"], audience=audience, issuer="client")

    def take_score(self, score):
        who, canvas = score["userId"], self.product == "canvas"
        stamp = datetime.fromisoformat(score["timestamp"])
        if stamp.tzinfo is None or ("scoreGiven" in score and "scoreMaximum" not in score):
            return 400, {"reason": "Incorrect score received"}
        if who in self.non_students and canvas:
            return 422, {"errors": {"message": "User not found in course or is not a student"}}
        if who in self.non_students:
            return 400, {"status": 400, "reason": "Incorrect score received"}
        at, last = stamp.timestamp(), self.stamps.get(who, 0)
        if canvas and at < last:
            return 400, {"errors": {"message": "Provided timestamp before last updated timestamp"}}
        if not canvas and int(at) <= int(last):
            return 409, {"status": 409, "reason": "Refusing score with an earlier timestamp"}
        kept = ("FullyGraded", "PendingManual") if canvas else ("FullyGraded",)
        self.stamps[who], self.grades[who] = at, None
        if "scoreGiven" in score and score["gradingProgress"] in kept:
            scaled = score["scoreGiven"] * self.maximum / score["scoreMaximum"]
            self.grades[who] = round(scaled if canvas else min(scaled, self.maximum), 5)
        return 200, ""

    def _answer(self, request):
        self.requests.append(request)
        if self.upsets.get(request.path) and (upset := self.upsets[request.path].pop(0)):
            return upset
        if request.path.startswith(("/columns", "/roster")):
            if not request.headers.get("Authorization", "").startswith("Bearer token-"):
                return 401, ""
            return self._service(request)
        if request.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(private_key(self.kid).public_key(), True)
            return 200, {"keys": [{**key, "kid": self.kid}]}
        if request.path == "/token":
            claims = self.verified(request.data["client_assertion"], f"{self.url}/token")
            self.assertions.append(claims)
            return 200, {"access_token": f"token-{uuid4()}", "expires_in": 3600}
        if request.path == "/register":
            self.registered = request
            return 200, {"client_id": "new", TOOL_CONFIGURATION: {"deployment_id": "9"}}
        paths = {"authorization": "auth", "token": "token", "registration": "register"}
        endpoints = {f"{name}_endpoint": f"{self.url}/{path}" for name, path in paths.items()}
        return 200, {"issuer": self.issuer, "jwks_uri": f"{self.url}/keys", **endpoints}

    def _service(self, request):
        if request.path == "/roster":
            start = int(request.query.get("From", 0))
            onward = {"Link": f'<{self.url}/roster?From={start + 2}>; rel="next"'}
            page = {"members": self.roster[start : start + 2]}
            return 200, page, onward if self.roster[start + 2 :] else {}
        if request.path == "/columns" and request.method == "POST":
            self.columns.append({**request.data, "id": self.column_url})
            return 201, self.columns[-1]
        if request.path == "/columns":
            return 200, self.columns
        if request.query.get("type_id") != "7":
            return 404, ""
        if request.path.endswith("/results"):
            return 200, [
                {"userId": who, "resultScore": given, "resultMaximum": self.maximum}
                for who, given in self.grades.items()
            ]
        self.posts.append(request.data)
        return self.take_score(request.data)
