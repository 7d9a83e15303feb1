"""The free check. It uses the student's own numbers alone, and tells nothing of the key."""

from collections.abc import Iterator

from problems.marking.findings import Remark
from problems.methods.frames.frame import Frame
from problems.methods.kani import form
from problems.methods.kani.reading import Written
from problems.sheets.blocks import Tables
from problems.sheets.form import Kind
from problems.sheets.numbers import format_figures, quoted

_SUM_BAND = 0.02
_MAY_BE_BLANK = (form.COLUMNS, form.STOREYS)  # whether the frame sways is part of the question


def proofread(frame: Frame, tables: Tables) -> Iterator[Remark]:
    """Every route leaves some cells of a row blank, so only a whole row is missed."""
    for table in tables:
        for row in table.rows:
            if row.fields[0].kind is Kind.NUMBER:
                yield from (Remark((e.cell,), e.fault) for e in row.entries if e.fault)
            expected = not (row.spec.free or row.spec.optional or row.spec.given)
            if row.blank and expected and table.block.id not in _MAY_BE_BLANK:
                cells = tuple(cell for cell in row.cells if cell.line)
                yield Remark(cells, f"The row {quoted(row.label)} is blank.")
    line = Written(tables)[form.ROTATION]
    for node in frame.nodes:
        entries = [line[end] for end in node.ends if line[end].value]
        whole = sum(entry.value or 0.0 for entry in entries)
        if entries and abs(whole + 0.5) > _SUM_BAND:
            yield Remark(
                tuple(entry.cell for entry in entries),
                f"The rotation factors at {node.joint} add up to {format_figures(whole, 3)}, "
                "not to -0.5.",
            )
