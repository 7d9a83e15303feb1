"""What staff do in the gradebook, through its pages."""

from grader.gradebook.models import Grade, Regrade
from tests.grader.cast import bar_answer, change, signed_in, url

OTHER_END = "arm-from-other-end"
WRONG_END = bar_answer("120", "200", "5")  # one lever arm is measured from the other end


def grade_of(student):
    return Grade.objects.get(enrolment=student)


def override(
    by, assignment, student, points, subject="whole", reason="Seen in office hours", **more
):
    data = {"subject": getattr(subject, "pk", subject), "points": points, "reason": reason, **more}
    return signed_in(by).post(url("gradebook:override", by.course, assignment, student), data)


def excuse(by, assignment, student, excused=True):
    data = {"excused": excused, "reason": "In hospital"}
    return signed_in(by).post(url("gradebook:excuse", by.course, assignment, student), data)


def set_rubric(assignment, **values):
    change(assignment, rubric={**assignment.rubric, **values})


def preview(by, assignment, waived=(), voided=()):
    data = {"waived": waived, "voided": [item.pk for item in voided]}
    response = signed_in(by).post(url("gradebook:regrade", by.course, assignment), data)
    assert response.status_code == 302, response.context["form"].errors
    return Regrade.objects.first()


def apply(by, regrade, never_lower=False):
    data = {"never_lower": never_lower, "reason": "Agreed in class"}
    return signed_in(by).post(regrade.get_absolute_url(), data, follow=True)


def regrade(by, assignment, never_lower=False, **changes):
    apply(by, preview(by, assignment, **changes), never_lower)
    assignment.refresh_from_db()
