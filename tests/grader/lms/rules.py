from grader.lms import registering
from grader.lms.models import Platform
from tests.grader.access_rules import ADMINISTRATOR, ANYONE, INSTRUCTOR, STAFF, Rule
from tests.grader.lms.files.rules import RULES as FILE_RULES


def a_link(scene):
    platform = Platform.objects.create(name="Test LMS", issuer="https://lms.test", client_id="1")
    context = platform.contexts.create(course=scene.course, deployment_id="1", lms_id="1")
    column = context.columns.create(assignment=scene.assignment)
    return {"platform_id": platform.pk, "context_id": context.pk, "column_id": column.pk}


def an_invitation(scene):
    secret = registering.invite("Test LMS")
    return {"secret": secret, "invitation_id": registering.open_invitations().get().pk}


RULES = {
    # Anyone may call these, and is told why not unless they bring a platform's signature.
    "login": Rule(ANYONE),
    "launch": Rule(ANYONE, "POST"),
    "pick": Rule(ANYONE, "POST"),
    "step": Rule(ANYONE, "POST"),
    "register": Rule(ANYONE, ids=an_invitation),
    "key_set": Rule(ANYONE),
    "canvas": Rule(ANYONE),
    "platforms": Rule(ADMINISTRATOR),
    "new_platform": Rule(ADMINISTRATOR),
    "platform": Rule(ADMINISTRATOR, ids=a_link),
    "withdraw": Rule(ADMINISTRATOR, "POST", an_invitation),
    "rotate_key": Rule(ADMINISTRATOR, "POST"),
    "course": Rule(STAFF),
    "deliveries": Rule(STAFF, ids=a_link),
    "resend": Rule(STAFF, "POST", a_link),
    "stop_sending": Rule(INSTRUCTOR, "POST", a_link),
    "add_column": Rule(INSTRUCTOR, "POST", a_link),
    "sync_roster": Rule(INSTRUCTOR, "POST", a_link),
    "unlink": Rule(INSTRUCTOR, "POST", a_link),
    **FILE_RULES,
}
