"""Workbooks written part by part, as no spreadsheet program would."""

import io
import struct
import zipfile

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
WORKSHEET = "xl/worksheets/sheet1.xml"


def zipped(parts, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def parts_of(rows, *, strings=(), styles="", copies=1):
    """A workbook that lists one worksheet so many times."""
    sheets = "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="worksheet"/>' for n in range(copies))
    shared = "".join(f"<si><t>{text}</t></si>" for text in strings)
    return {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/sharedStrings.xml" ContentType="{TYPE}.sharedStrings+xml"/>'
        "</Types>",
        "_rels/.rels": _links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": _links(
            worksheet="worksheets/sheet1.xml",
            styles="styles.xml",
            sharedStrings="sharedStrings.xml",
        ),
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{LINKS}">'
        f"<sheets>{sheets}</sheets></workbook>",
        "xl/sharedStrings.xml": f"<sst {MAIN}>{shared}</sst>",
        "xl/styles.xml": f"<styleSheet {MAIN}>{styles}</styleSheet>",
        WORKSHEET: f"<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>",
    }


def understated(compression, megabytes):
    """With a worksheet of this size, which its archive says is 1 KB."""
    file, name = io.BytesIO(), WORKSHEET
    with zipfile.ZipFile(file, "w", compression) as archive:
        for other, content in parts_of("").items():
            if other != name:
                archive.writestr(other, content)
        with archive.open(name, "w") as part:
            for _ in range(megabytes):
                part.write(b" " * 1_000_000)
    data = bytearray(file.getvalue())
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 1000)
    return bytes(data)


def _links(**targets):
    links = "".join(
        f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>'
