import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from grader.reports.pdf.fonts import BOLD, REGULAR
from problems.drawing.text import number, text_width


@pytest.mark.parametrize(("font", "bold"), [(REGULAR, False), (BOLD, True)])
def test_widths_are_those_of_the_font(font, bold):
    text = "Wθ −12.5 kN·m² ×10⁻⁴ il"
    assert text_width(text, 13, bold=bold) == pytest.approx(stringWidth(text, font, 13), rel=2e-3)


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (100, "100"), (0.1 + 0.2, "0.3"), (-2.5, "−2.5"), (1.6e12, "1.6×10¹²")],
)
def test_numbers_are_written_as_in_print(value, text):
    assert number(value) == text
