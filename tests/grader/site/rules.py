from tests.grader.access_rules import (
    ANYONE,
    MEMBERS,
    SIGNED_IN,
    Rule,
)

RULES = {
    "home": Rule(SIGNED_IN),
    "health": Rule(ANYONE),
    "course": Rule(MEMBERS),
    "assignment": Rule(MEMBERS),
}
