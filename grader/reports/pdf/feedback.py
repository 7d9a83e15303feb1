"""The feedback that a student is handed back."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from reportlab.platypus import Flowable, HRFlowable, PageBreak

from grader.reports.pdf import styles
from grader.reports.pdf.document import PAGE_SIZES, PageSize, build_pdf, text_width
from grader.reports.pdf.marked import render_errors, render_marks, render_tables
from grader.reports.pdf.parts import headed, render_parts
from problems.marking.findings import Marking
from problems.marking.rubric import Score
from problems.methods.marked_sheet import marked_tables
from problems.methods.method import Problem
from problems.sheets.sheet import Sheet


@dataclass(frozen=True)
class Heading:
    title: str
    lines: Sequence[str] = ()  # such as the course, the student and the time of submission
    score: str = ""  # printed as given, so that it matches the page and the gradebook


@dataclass(frozen=True)
class MarkedProblem:
    problem: Problem[Any]
    sheet: Sheet
    marking: Marking
    score: Score
    points: Decimal | None = None  # what the problem is worth; without it, marks are percentages
    comments: Sequence[str] = ()  # from staff


def feedback_pdf(
    heading: Heading,
    problems: Sequence[MarkedProblem],
    *,
    released: bool,
    page_size: PageSize | str = "A4",
) -> bytes:
    """Until solutions are `released`, it holds no value of the key in any form."""
    size = PAGE_SIZES[page_size] if isinstance(page_size, str) else page_size
    story = _opening(heading)
    for number, marked in enumerate(problems, 1):
        title = marked.problem.title
        if len(problems) > 1:
            title = f"Problem {number}. {title}"
        if number > 1:
            story.append(PageBreak())
        if title != heading.title:
            story.append(styles.paragraph(title, styles.SECTION))
        story += _problem(marked, text_width(size), released)
    return build_pdf(story, heading.title, size)


def _opening(heading: Heading) -> list[Flowable]:
    story: list[Flowable] = [styles.paragraph(heading.title, styles.TITLE)]
    story += [styles.paragraph(line, styles.DETAIL) for line in heading.lines]
    if heading.score:
        story.append(styles.paragraph(heading.score, styles.HEADING))
    return [*story, HRFlowable("100%", 0.8, color=styles.INK, spaceBefore=5, spaceAfter=6)]


def _problem(marked: MarkedProblem, width: float, released: bool) -> list[Flowable]:
    problem, marking, method = marked.problem, marked.marking, marked.problem.method
    notes = [styles.paragraph(note) for note in marking.notes]
    tables = marked_tables(marked.sheet, marking, method.form(problem))
    review = method.review(problem, marking.answers, released=released)
    story = [
        *render_parts(method.question(problem), width),
        *headed("Marks", render_marks(marked.score, marked.points, width)),
        *headed("From your instructor", [styles.paragraph(text) for text in marked.comments]),
        *headed("Your working", render_tables(tables, width)),
        *headed("Comments", [*render_errors(marking, released=released), *notes]),
        *render_parts(review, width),
    ]
    if released:
        solution = render_parts(method.solve(problem).explanation, width)
        story += headed("Worked solution", solution, styles.SECTION)
    return story
