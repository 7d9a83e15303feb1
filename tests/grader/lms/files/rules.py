from tests.grader.access_rules import STAFF, Rule

RULES = {"files": Rule(STAFF), "export_file": Rule(STAFF), "fill_file": Rule(STAFF, "POST")}
