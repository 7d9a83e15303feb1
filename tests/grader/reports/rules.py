from tests.grader.access_rules import OWNER, STAFF, Rule

RULES = {
    "course_csv": Rule(STAFF),
    "course_xlsx": Rule(STAFF),
    "assignment_csv": Rule(STAFF),
    "assignment_xlsx": Rule(STAFF),
    "insight": Rule(STAFF),
    "examples": Rule(STAFF),
    "feedback": Rule(OWNER | STAFF),
    "student_feedback": Rule(OWNER | STAFF),
    "all_feedback": Rule(STAFF, "POST"),
}
