"""The row in which a student declares their sign convention."""

from problems.marking.findings import Finding, Verdict
from problems.methods.frames.fixed_end_mistakes import SIGN_CONVENTION
from problems.sheets.blocks import Tables, label_key
from problems.sheets.form import Block, Field, Kind, Row
from problems.structures.structure import Convention, Structure

_BLOCK, _ROW = "convention", "Positive"
_OTHER_WORDS = {
    "cw": "clockwise",
    **dict.fromkeys(("ccw", "acw", "anticlockwise"), "counterclockwise"),
}


def convention_block(structure: Structure) -> Block:
    senses = tuple(sense.value for sense in Convention)
    choice = Field("End moments", Kind.CHOICE, senses, structure.positive.value)
    meaning = "The sense in which your end moments are positive"
    return Block(_BLOCK, rows=(Row(_ROW, meaning, (choice,), optional=True),))


def declared_sign(structure: Structure, tables: Tables) -> int:
    """1 for clockwise. A sheet that says nothing keeps to the problem's convention."""
    if _BLOCK not in tables:
        return structure.positive.sign
    row = tables[_BLOCK][_ROW]
    chosen = row.choice() or _OTHER_WORDS.get(label_key(row.text()))
    return Convention(chosen).sign if chosen else structure.positive.sign


def undeclared(step: str, sign: int) -> Finding:
    """The error of having worked with this sign, which the sheet does not declare."""
    sense = "clockwise" if sign > 0 else "counterclockwise"
    hint = f"You took {sense} end moments as positive. Say so, or keep to the convention set."
    return Finding(step, (), Verdict.WRONG, 0.0, SIGN_CONVENTION, hint=hint)
