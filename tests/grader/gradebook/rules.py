from tests.grader.access_rules import (
    STAFF,
    Rule,
)

RULES = {
    "course": Rule(STAFF),
    "assignment": Rule(STAFF),
    "student": Rule(STAFF),
}
