"""Finding a form's tables on a sheet that a person laid out, line by line from the top."""

import re
from collections.abc import Sequence

from problems.sheets.drafts import Draft, header_columns, holds_value
from problems.sheets.form import Block
from problems.sheets.labels import label_key, matches
from problems.sheets.sheet import Cell, Sheet
from problems.sheets.tables import Found, FoundRow

_LABEL_CELLS = 2  # a note or a serial number may stand to the left of a label


def find_tables(form: Sequence[Block], sheet: Sheet) -> tuple[list[Found], list[Cell]]:
    """The tables, and the numbers that are in none of them."""
    search = _Search(form)
    search.scan(sheet)
    if form and not search.drafts:  # bare numbers, with no title, header or label
        search.open(form[0])
        search.scan(sheet)
    found = [draft.finish() for draft in search.drafts if search.admits(draft)]
    used = search.furniture | {cell for table in found for row in table.rows for cell in row.cells}
    strays = [
        Cell(line, column)
        for line, texts in enumerate(sheet.rows, 1)
        for column, text in enumerate(texts, 1)
        if text and line >= search.top and Cell(line, column) not in used and holds_value(text)
    ]
    return found, strays


class _Search:
    def __init__(self, form: Sequence[Block]) -> None:
        self.form = list(form)
        self.drafts: list[Draft] = []
        self.copies: dict[str, list[Draft]] = {block.id: [] for block in form}
        self.current: Draft | None = None
        self.furniture: set[Cell] = set()  # titles, headings and labels
        self.top = 1  # the line on which the first table starts

    def scan(self, sheet: Sheet) -> None:
        self.top = 1
        for line, row in enumerate(sheet.rows, 1):
            texts = [text.strip() for text in row]
            if not any(texts):
                continue
            started = bool(self.drafts)
            below = sheet.rows[line] if line < len(sheet.rows) else ()
            if self.title(texts) or self.header(texts) or self.groups(texts, below):
                self.furniture.update(Cell(line, at) for at in range(1, len(texts) + 1))
            elif not self.labelled_row(line, texts):
                self.loose_row(line, texts)
            if self.drafts and not started:
                self.top = line

    def open(self, block: Block) -> Draft:
        """A copy past the most allowed is read like any other, and then left out."""
        draft = self.current = Draft(block)
        if self.copies[block.id]:
            earlier = self.copies[block.id][-1]
            draft.label_column = earlier.label_column
        self.drafts.append(draft)
        self.copies[block.id].append(draft)
        return draft

    def admits(self, draft: Draft) -> bool:
        return any(
            draft is copy for copy in self.copies[draft.block.id][: draft.block.repeats or 1]
        )

    def onward(self) -> list[Block]:
        """The blocks in the order in which they are looked for: from here on, then the earlier."""
        here = self.form.index(self.current.block) if self.current else 0
        return self.form[here:] + self.form[:here]

    def title(self, texts: list[str]) -> bool:
        first, *rest = (text for text in texts if text)
        for block in self.onward():
            if block.title and _is_title(block, first, rest):
                copies = self.copies[block.id]
                if self.current and rest and self.current.open_row(first) is not None:
                    return False
                if copies and not block.repeats:
                    if copies[0] is self.current and copies[0].open_row(first) is not None:
                        return False
                    self.current = copies[0]
                else:
                    self.open(block)
                return True
        return False

    def header(self, texts: list[str]) -> bool:
        fits = [
            (block, columns)
            for block in self.onward()
            if block.columns and (columns := header_columns(block, texts))
        ]
        if not fits:
            return False
        block, columns = max(fits, key=lambda fit: (sum(map(bool, fit[1])), self.room(fit[0])))
        copies = self.copies[block.id]
        if copies and not (block.repeats and copies[-1].started and copies[-1].columns):
            self.current = draft = copies[-1]
        else:
            draft = self.open(block)
        draft.take_header(columns, texts)
        return True

    def groups(self, texts: list[str], below: Sequence[str]) -> bool:
        """Whether these are the headings over a header, such as the joints over their ends."""
        written = [text for text in texts[1:] if text]
        return bool(written) and any(
            all(matches(text, [column.group for column in block.columns]) for text in written)
            and header_columns(block, below)
            for block in self.form
        )

    def room(self, block: Block) -> int:
        """How ready a block is for a header that would suit several."""
        copies = self.copies[block.id]
        if copies and copies[-1] is self.current and not copies[-1].started:
            return 2
        return int(not copies or bool(block.repeats))

    def labelled_row(self, line: int, texts: list[str]) -> bool:
        usual = self.label_column(texts)
        written = [at for at, text in enumerate(texts, 1) if text]
        for column in dict.fromkeys([usual] * (usual in written) + written[:_LABEL_CELLS]):
            label = texts[column - 1]
            if column != usual and holds_value(label):
                continue
            home = self.home(label)
            if home:
                draft, index = home
                self.current = draft
                if not draft.columns:
                    draft.label_column = column
                cells = draft.cells(index, line, texts, column)
                draft.add(FoundRow(index, label, cells), vacant=not any(_texts_at(cells, texts)))
                self.furniture.add(Cell(line, column))
                return True
            if self.current and self.current.expects(label):
                return False
        return False

    def label_column(self, texts: list[str]) -> int:
        if self.current and self.current.columns:
            return self.current.label_column
        return next(at for at, text in enumerate(texts, 1) if text)

    def home(self, label: str) -> tuple[Draft, int] | None:
        """The table and the fixed row that a label names."""
        current = self.current
        # K and k may both be labels; one written just as the form has it goes to its own table.
        blocks = [b for b in self.onward() if any(row.label == label for row in b.rows)]
        if current and (not blocks or current.block in blocks or current.expects(label)):
            index = current.open_row(label)
            if index is not None:
                return current, index
            free, named = current.block.first_free, current.rows_named(label)
            if free is not None and named and not current.block.rows[named[-1]].fields:
                return (current, named[-1]) if named[-1] > free else None
            if current.expects(label):
                return None
        for block in (*blocks, *self.onward()):
            copies = self.copies[block.id]
            draft = copies[-1] if copies else Draft(block)
            if draft.open_row(label) is None and block.repeats:
                draft = Draft(block)
            index = draft.open_row(label)
            if index is not None:
                return (draft if copies and draft is copies[-1] else self.open(block)), index
        return None

    def loose_row(self, line: int, texts: list[str]) -> None:
        draft = self.current or self.growing(texts)
        if draft is None or not draft.block.rows:
            return
        block = draft.block
        index = block.first_free
        if index is None:
            index = min(max(draft.fixed, default=-1) + 1 + len(draft.loose), len(block.rows) - 1)
        column = draft.label_column
        if not draft.columns and not draft.fixed:
            first = self.label_column(texts)
            bare = holds_value(texts[first - 1]) and len(texts) - first < len(block.fields(index))
            column = min(column, first - 1) if bare else first
        label = texts[column - 1] if 0 < column <= len(texts) else ""
        cells = draft.cells(index, line, texts, column)
        values = _texts_at(cells, texts)
        if draft.expects(label) or any(map(holds_value, values, block.fields(index))):
            draft.loose.append(FoundRow(index, label, cells))
            self.furniture.add(Cell(line, column))

    def growing(self, texts: list[str]) -> Draft | None:
        """The table that starts with this free row, where no title or header came first."""
        label = next(text for text in texts if text)
        block = next((block for block in self.form if Draft(block).expects(label)), None)
        return self.open(block) if block else None


def _texts_at(cells: Sequence[Cell], texts: list[str]) -> list[str]:
    return [texts[cell.column - 1] if 0 < cell.column <= len(texts) else "" for cell in cells]


def _is_title(block: Block, first: str, rest: list[str]) -> bool:
    """A title has no values beside it, except perhaps its number."""
    if block.repeats:
        if rest and rest[0].isdecimal() and label_key(first) == label_key(block.title):
            rest = rest[1:]
        elif not matches(first, [block.title]):
            first = re.sub(r"(?<!\d)\d++\s*+(?:[-–—:(.].*)?$", "", first)
    return bool(matches(first, [block.title])) and not (
        any(map(holds_value, rest)) or (rest and header_columns(block, [first, *rest]))
    )
