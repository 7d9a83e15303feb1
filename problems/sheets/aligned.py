"""Tables whose columns are parted only by spaces."""

import re
from typing import NamedTuple

from problems.sheets.decimals import is_numeral

_PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")
_WORD = re.compile(r"[^ ]+")
_THOUSANDS = re.compile(r"\D?\d{1,3}(?: \d{3})+(?:[.,]\d+)?")


class _Piece(NamedTuple):
    text: str
    start: int
    end: int


def split_aligned(lines: list[str]) -> list[list[str]]:
    """A row with gaps has each value put under the nearest column of the last full row."""
    rows = [_pieces(line) for line in lines]
    full = max(rows, key=len, default=[])
    cells = []
    for row in rows:
        if len(row) == len(full):
            full = row
        cells.append(_under(full, row))
    return cells


def split_words(line: str) -> list[str]:
    """Single spaces part the cells, except within the label before a row's numbers."""
    words = line.split()
    first = next((index for index, word in enumerate(words) if is_numeral(word)), 0)
    if first > 1 and "-" not in words[:first]:
        return [" ".join(words[:first]), *words[first:]]
    return words


def _pieces(line: str) -> list[_Piece]:
    """Two spaces always part cells; one does so only between numbers that fill their columns."""
    pieces = []
    for phrase in _PHRASE.finditer(line):
        crowded = all(map(is_numeral, phrase[0].split())) and not _THOUSANDS.fullmatch(phrase[0])
        parts = _WORD.finditer(line, *phrase.span()) if crowded else [phrase]
        pieces += [_Piece(part[0], *part.span()) for part in parts]
    return pieces


def _under(columns: list[_Piece], row: list[_Piece]) -> list[str]:
    cells: list[str] = []
    for index, piece in enumerate(row):
        last = len(columns) - (len(row) - index)  # leaves room for the pieces after it
        while len(cells) < last and _distance(piece, columns[len(cells) + 1]) < _distance(
            piece, columns[len(cells)]
        ):
            cells.append("")
        cells.append(piece.text)
    return cells


def _distance(piece: _Piece, column: _Piece) -> int:
    """Columns may be set left, right or centred."""
    left, right = piece.start - column.start, piece.end - column.end
    return min(2 * abs(left), 2 * abs(right), abs(left + right))
