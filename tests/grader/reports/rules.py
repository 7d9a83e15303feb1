from tests.grader.access_rules import (
    OWNER,
    STAFF,
    Rule,
)

RULES = {
    "course_csv": Rule(STAFF),
    "assignment_csv": Rule(STAFF),
    "feedback": Rule(OWNER | STAFF),
}
