from tests.grader.access_rules import ANYONE, Rule

RULES = {"lost_password": Rule(ANYONE)}
