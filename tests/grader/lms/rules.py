from tests.grader.lms.files.rules import RULES as FILE_RULES

RULES = {**FILE_RULES}
