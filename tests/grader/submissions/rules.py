from tests.grader.access_rules import (
    OWNER,
    STAFF,
    Rule,
)

RULES = {
    "work": Rule(OWNER),
    "draft": Rule(OWNER),
    "check": Rule(OWNER, "POST"),
    "paste": Rule(OWNER, "POST"),
    "upload": Rule(OWNER, "POST"),
    "blank": Rule(OWNER),
    "submit": Rule(OWNER, "POST"),
    "poll": Rule(OWNER),
    "sheet": Rule(OWNER | STAFF),
    "mark_again": Rule(STAFF, "POST"),
}
