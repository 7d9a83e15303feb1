"""Answer sheets and class lists, as files."""

import io
import zipfile

from openpyxl import Workbook

from benchmarks.limits.case import Case, both_sides
from grader.courses.rosters.reading import LIMITS as LIST
from problems.sheets.limits import MAX_WORKSHEETS
from problems.sheets.limits import SHEET_LIMITS as SHEET
from tests.problems.sheets.workbooks import parts_of, understated, zipped

HEAD = "End,AB,BA,BC,CB,CD,DC\nFEM,1,2,3,4,5,6\n"
ROW = '<row><c t="inlineStr"><is><t>FEM</t></is></c><c><v>1</v></c><c><v>2</v></c></row>'
TABLE = (
    "<row>"
    + "".join(f'<c t="inlineStr"><is><t>{end}</t></is></c>' for end in ("End", "AB", "BA"))
    + f"</row>{ROW}"
)
PEOPLE = "Name,Student ID,Homework 1\n"


def numbers(cells: int, width: int, separator: str = ",") -> str:
    texts = [f"{n % 9973}.{n % 97}" for n in range(cells)]
    return "\n".join(separator.join(texts[at : at + width]) for at in range(0, cells, width))


def below_numbers(separator: str) -> bytes:
    return f"{numbers(199_000, 50)}\n{HEAD}".replace(",", separator).encode()


def filled(head: str, line: str, size: int) -> bytes:
    return (head + line * (size // len(line.encode()))).encode()[:size]


def long_lines(head: str, cell: str, size: int, before: str = "", after: str = "") -> bytes:
    """Cells of nearly the greatest length, each unlike the rest."""
    cell *= 1990 // len(cell)
    count = size // len(f"{before}{cell}9999{after}\n".encode()) - 1
    return (head + "".join(f"{before}{n}{cell}{after}\n" for n in range(count))).encode()


def workbook(rows: str = TABLE, **options: object) -> bytes:
    return zipped(parts_of(rows, **options))


def with_worksheets(count: int) -> bytes:
    book, file = Workbook(write_only=True), io.BytesIO()
    for _ in range(count):
        sheet = book.create_sheet()
        for line in HEAD.splitlines():
            sheet.append(line.split(","))
    book.save(file)
    return file.getvalue()


def unpacking_to(size: int) -> bytes:
    parts = parts_of(TABLE)
    parts["xl/media/picture"] = " " * (size - sum(map(len, parts.values())))
    return zipped(parts)


def full_workbook(cells: int, width: int) -> str:
    row = "<row>" + '<c t="n" s="0"><v>1.25</v></c>' * width + "</row>"
    return row * (cells // width)


SHEETS = [
    *both_sides(
        "bytes", lambda n: filled(HEAD, "," * 999 + "\n", n), SHEET.file_bytes, "larger than"
    ),
    *both_sides("rows", lambda n: ("Note,1,2\n" * (n - 2) + HEAD).encode(), SHEET.rows, "rows"),
    *both_sides("columns", lambda n: (HEAD + numbers(n, n)).encode(), SHEET.columns, "columns"),
    *both_sides("cells", lambda n: f"{numbers(n - 14, 50)}\n{HEAD}".encode(), SHEET.cells, "cells"),
    *both_sides("cell", lambda n: (HEAD + "x" * n).encode(), SHEET.cell_length, "characters"),
    Case("one line", lambda: filled("", "1,", SHEET.file_bytes), "columns"),
    Case("empty lines", lambda: filled(HEAD, "\n", SHEET.file_bytes)),
    Case("spaced out", lambda: below_numbers("  ")),
    Case("crowded", lambda: filled("a  b\n", "1 " * 250 + "\n", SHEET.file_bytes), "cells"),
    Case("barred", lambda: below_numbers("|")),
    Case(
        "long numbers", lambda: long_lines(HEAD, "1", SHEET.file_bytes, after="x,1"), "1,000 rows"
    ),
    Case("long labels", lambda: long_lines(HEAD, "ﷺ", SHEET.file_bytes, after=",1"), "characters"),
    Case("units", lambda: filled(HEAD, "Bal" + ",1 kN m k" * 40 + "\n", 1_700_000), "1,000 rows"),
    Case("headers", lambda: (HEAD * 2500).encode(), "1,000 rows"),
    *both_sides("unpacked", unpacking_to, SHEET.unpacked_bytes, "unpacks"),
    *both_sides("worksheets", with_worksheets, MAX_WORKSHEETS, "worksheets"),
    Case("full workbook", lambda: workbook(full_workbook(190_000, 50) + TABLE)),
    Case("overfull workbook", lambda: workbook(full_workbook(600_000, 50)), "cells"),
    Case(
        "one worksheet, 50 times",
        lambda: workbook(full_workbook(190_000, 50), copies=50),
        "No table",
    ),
    Case(
        "formats to the edge", lambda: workbook(TABLE + '<row><c r="XFD9"/></row>' * 180, copies=50)
    ),
    Case("styles", lambda: workbook(styles="<cellXfs>" + "<xf/>" * 700_000 + "</cellXfs>")),
    Case(
        "attributes",
        lambda: workbook(TABLE + "<a " + " ".join(f'a{n}=""' for n in range(700_000)) + "/>"),
        "damaged",
    ),
    Case("nesting", lambda: workbook(TABLE + "<a>" * 390_000 + "</a>" * 390_000), "damaged"),
    Case(
        "one string in every cell",
        lambda: workbook(
            TABLE + ("<row>" + '<c t="s"><v>0</v></c>' * 40 + "</row>") * 4900,
            strings=["1," * 1000],
        ),
        "characters",
    ),
    Case(
        "a long number format",
        lambda: workbook(
            TABLE + "<row>" + '<c s="1"><v>1</v></c>' * 250 + "</row>",
            styles=f'<numFmts><numFmt numFmtId="164" formatCode="{"0" * 5_000_000}"/></numFmts>'
            '<cellXfs><xf/><xf numFmtId="164"/></cellXfs>',
        ),
        "damaged",
    ),
    Case("understated, deflated", lambda: understated(zipfile.ZIP_DEFLATED, 700), "damaged"),
    Case("understated, bzip2", lambda: understated(zipfile.ZIP_BZIP2, 700), "damaged"),
]


def people(count: int, grades: int = 1) -> bytes:
    headings = "".join(f",Homework {n}" for n in range(1, grades + 1))
    rows = (f"Test Person,{n}{',17' * grades}\n" for n in range(1, count + 1))
    return f"Name,Student ID{headings}\n{''.join(rows)}".encode()


LISTS = [
    *both_sides(
        "bytes",
        lambda n: filled(f"{PEOPLE}Test Person,1\n", "," * 999 + "\n", n),
        LIST.file_bytes,
        "larger than",
    ),
    *both_sides("rows", lambda n: people(n - 1), LIST.rows, "rows"),
    *both_sides("columns", lambda n: people(3, n - 2), LIST.columns, "columns"),
    *both_sides("cells", lambda n: people(LIST.cells // 200 - 1 + n, 198), 0, "cells"),
    Case("long names", lambda: long_lines(PEOPLE, "1", LIST.file_bytes, "x", "x,1")),
    Case("long addresses", lambda: long_lines("Name,Email,HW\n", "x", LIST.file_bytes, "x,")),
    Case("long headings", lambda: filled(PEOPLE[:-1], ",x" + "(" * 1990, 1_900_000) + b"\nA,1"),
]
BARE_LISTS = [
    Case("long lines, no headings", lambda: long_lines("", "1", LIST.file_bytes, "x", " x")),
    Case(
        "no two names in Latin letters",
        lambda: ("Name\n" + "".join(f"{chr(0x4E00 + n)}\n" for n in range(9999))).encode(),
    ),
]
