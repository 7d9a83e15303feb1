from tests.grader.access_rules import (
    INSTRUCTOR,
    STAFF,
    Rule,
)

RULES = {
    "new": Rule(INSTRUCTOR | {"outsider"}),
    "settings": Rule(INSTRUCTOR),
    "people": Rule(STAFF),
    "add_people": Rule(INSTRUCTOR),
    "new_password": Rule(INSTRUCTOR, "POST"),
    "drop": Rule(INSTRUCTOR, "POST"),
    "restore": Rule(INSTRUCTOR, "POST"),
}
