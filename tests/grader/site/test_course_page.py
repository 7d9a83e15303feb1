from tests.grader.cast import RIGHT, change


def test_a_student_sees_their_mark_or_that_they_are_excused(course, student, work):
    work.hand_in(RIGHT)
    assert "10 / 10" in work.client.get(course.get_absolute_url()).text
    change(student.grades.get(), points=None, excused=True)
    assert "Excused" in work.client.get(course.get_absolute_url()).text
