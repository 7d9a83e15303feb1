from tests.grader.access_rules import (
    INSTRUCTOR,
    MEMBERS,
    Rule,
)

RULES = {
    "new": Rule(INSTRUCTOR),
    "edit": Rule(INSTRUCTOR),
    "delete": Rule(INSTRUCTOR, "POST"),
    "add_items": Rule(INSTRUCTOR),
    "remove_item": Rule(INSTRUCTOR, "POST"),
    "open_item": Rule(MEMBERS),
    "publish": Rule(INSTRUCTOR, "POST"),
    "withdraw": Rule(INSTRUCTOR, "POST"),
    "release": Rule(INSTRUCTOR, "POST"),
    "hide_solutions": Rule(INSTRUCTOR, "POST"),
}
