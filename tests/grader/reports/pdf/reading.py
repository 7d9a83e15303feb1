from io import BytesIO

from pypdf import PdfReader


def pages(pdf):
    return PdfReader(BytesIO(pdf)).pages


def text_of(pdf):
    return " ".join(" ".join(page.extract_text().split()) for page in pages(pdf))
