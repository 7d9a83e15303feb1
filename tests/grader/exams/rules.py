from tests.grader.access_rules import INSTRUCTOR, MEMBERS, STAFF, Rule
from tests.grader.cast import change


def as_exam(scene):
    change(scene.assignment, kind="exam", shows_marks=False)
    return {}


RULES = {
    "new": Rule(INSTRUCTOR),
    "edit": Rule(INSTRUCTOR, ids=as_exam),
    "extra_time": Rule(STAFF, ids=as_exam),
    "release_marks": Rule(INSTRUCTOR, "POST", as_exam),
    "invigilate": Rule(STAFF, ids=as_exam),
    "timeline": Rule(STAFF, ids=as_exam),
    "exam": Rule(MEMBERS, ids=as_exam),
    "start": Rule(MEMBERS, "POST", as_exam),
    "finish": Rule(MEMBERS, "POST", as_exam),
    "clock": Rule(MEMBERS, ids=as_exam),
}
