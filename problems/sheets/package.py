"""The XML parts of a workbook's ZIP archive, streamed so that memory does not grow with them."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from problems.sheets.limits import Limits
from problems.sheets.rows import megabytes
from problems.sheets.sheet import SheetError

_CHUNK = 32_768
_LONGEST_ELEMENT = 500_000  # bytes; a cell of Excel's holds 32,767 characters
_DEEPEST = 50
_TAGS_PER_CELL = 4
_OTHER_KINDS = {
    "content.xml": "an OpenDocument file",
    "index/document.iwa": "a Numbers file",
    "word/document.xml": "a Word document",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
}


class Element(NamedTuple):
    """Names are without their prefixes."""

    name: str
    parent: str
    attributes: dict[str, str]
    text: str


class Link(NamedTuple):
    kind: str
    part: str


class Package:
    """Raises SheetError past a limit, and for damage whatever the ZIP or XML reader raises."""

    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        self._archive = archive
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in archive.filelist}
        kind = next((kind for part, kind in _OTHER_KINDS.items() if part in self._parts), None)
        if kind or "[content_types].xml" not in self._parts:
            raise SheetError(f"This is {kind or 'a ZIP archive'}. Save the table as XLSX or CSV.")
        self._check_size(limits)

    def __contains__(self, part: str) -> bool:
        return part in self._parts

    def links(self, part: str) -> dict[str, Link]:
        """By id. Those of the package itself are asked for by an empty name."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for tag, _, said, _ in self.elements(listing) if listing in self else ():
            if tag == "Relationship":
                target = posixpath.normpath(posixpath.join("/", folder, unquote(said["Target"])))
                links[said["Id"]] = Link(said["Type"].rpartition("/")[2], target.lower()[1:])
        return links

    def elements(self, part: str) -> Iterator[Element]:
        """Each as it ends, so children come before their parent."""
        parser, quiet = _Parser(), 0
        for chunk in self._chunks(part):
            ended = parser.feed(chunk)
            quiet = 0 if ended else quiet + len(chunk)
            if quiet > _LONGEST_ELEMENT:
                raise ValueError("An element is too long.")
            yield from ended
        yield from parser.feed(b"")

    def _check_size(self, limits: Limits) -> None:
        """Counting tags is far quicker than parsing them."""
        if sum(part.file_size for part in self._parts.values()) > limits.unpacked_bytes:
            size = megabytes(limits.unpacked_bytes)
            raise SheetError(f"This workbook unpacks to more than {size}.")
        tags = sum(chunk.count(b"<") for part in self._parts for chunk in self._chunks(part))
        if tags > limits.cells * _TAGS_PER_CELL:
            raise SheetError("This workbook has too many cells. Copy the table to a new workbook.")

    def _chunks(self, part: str) -> Iterator[bytes]:
        """A part may be far larger than it says, and only deflation can be stopped partway."""
        if self._parts[part].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("No spreadsheet program packs a part in this way.")
        with self._archive.open(self._parts[part]) as file:
            while chunk := file.read(_CHUNK):
                yield chunk


class _Parser:
    def __init__(self) -> None:
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._ended: list[Element] = []
        self._expat = expat.ParserCreate(intern=None)
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._refuse_doctype
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append

    def feed(self, chunk: bytes) -> list[Element]:
        """The elements that end in this chunk. An empty one ends the document."""
        self._ended = []
        self._expat.Parse(chunk, not chunk)
        return self._ended

    def _refuse_doctype(self, *_: object) -> None:
        raise ValueError("A document type could declare entities, which expand without limit.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append((name.rpartition(":")[2], attributes))
        self._text.clear()
        if len(self._open) > _DEEPEST:
            raise ValueError("Elements are nested too deeply.")

    def _end(self, _: str) -> None:
        name, attributes = self._open.pop()
        self._ended.append(Element(name, self._open[-1][0], attributes, "".join(self._text)))
        self._text.clear()
