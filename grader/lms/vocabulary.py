"""LTI's names for claims, scopes and roles."""

from collections.abc import Iterable

from grader.courses.models import Role

_SPEC = "https://purl.imsglobal.org/spec/"
CLAIM = _SPEC + "lti/claim/"
DEEP_LINKING = _SPEC + "lti-dl/claim/"
GRADE_SERVICE = _SPEC + "lti-ags/claim/endpoint"
ROSTER_SERVICE = _SPEC + "lti-nrps/claim/namesroleservice"
TOOL_CONFIGURATION = _SPEC + "lti-tool-configuration"

SCORE = _SPEC + "lti-ags/scope/score"
MAKE_COLUMNS = _SPEC + "lti-ags/scope/lineitem"
READ_COLUMNS = _SPEC + "lti-ags/scope/lineitem.readonly"
READ_RESULTS = _SPEC + "lti-ags/scope/result.readonly"
READ_ROSTER = _SPEC + "lti-nrps/scope/contextmembership.readonly"
SCOPES = [SCORE, MAKE_COLUMNS, READ_COLUMNS, READ_RESULTS, READ_ROSTER]

TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"
_IN_THE_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"


def role_of(roles: Iterable[str]) -> Role | None:
    """Only roles in the course count. An assistant is often called an instructor as well."""
    names = {role.removeprefix(_IN_THE_COURSE).lstrip("#/") for role in roles}
    if any(name.removeprefix("Instructor#").startswith("TeachingAssistant") for name in names):
        return Role.ASSISTANT
    if "Instructor#Grader" in names:
        return Role.ASSISTANT
    principal = {name.partition("#")[0] for name in names}
    if principal & {"Instructor", "Administrator"}:
        return Role.INSTRUCTOR
    return Role.STUDENT if "Learner" in principal else None
