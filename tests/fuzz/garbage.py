"""Bad input, and ways to spoil good input so that it gets past a reader's first checks."""

import json
import re
from copy import deepcopy

from hypothesis import strategies as st

NUMBERS = (
    *("0", "-0", "1", "-1", "2", "3", "0.5", "-0.5", "1,250", "1.2.3", "99999", "1e15", "-1e15"),
    *("1e-15", "1e-30", "5e-324", "1e308", "1e999", "0e9999", "nan", "inf", "9" * 30, "1/3"),
)
PIECES = (
    *NUMBERS,
    *"+-*/^()[]{}=%,.;:|'\"#&!<>?@\\ \t\n\r_",
    *"\x00\x1b\x85\xa0\u2028\u200b\u202e\ufeff\uffff\ud800\udfff",
    *"²⁻½①٣１ßİﷺ𝟘😀√π−×θΔψ",
    *("e", "x10^", "sqrt", "kN", "m", "mm", "EI", "/EI", "θB", "tC", "MAB", "D", "(C)", "Mp"),
    *("A", "B", "C", "AB", "BA", "L", "Jan", "sep=", "```", "9" * 5000),
)

texts = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join),
    st.sampled_from(NUMBERS),
    st.text(st.characters(exclude_categories=()), max_size=12),
)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | texts,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(texts, inner, max_size=3),
    max_leaves=4,
)
places = st.integers(0, 9999)


def edits(new, most=4):
    """Each is what to do, where, a second place to take from, and something new."""
    kinds = st.sampled_from(["replace", "replace", "insert", "remove", "copy", "swap"])
    return st.lists(st.tuples(kinds, places, places, new), min_size=1, max_size=most)


def spoil_list(items, changes):
    items = list(items)
    for kind, here, there, new in changes:
        if items:
            _change(kind, (items, here % len(items)), (items, there % len(items)), new)
    return items


def spoil_text(text, changes):
    return "".join(spoil_list(re.findall(r"[\w.]+|.", text, re.DOTALL), changes))


def spoil_tree(tree, changes):
    tree = deepcopy(tree)
    for kind, here, there, new in changes:
        if slots := list(_slots(tree)):
            _change(kind, slots[here % len(slots)], slots[there % len(slots)], deepcopy(new))
    return tree


def is_storable(document):
    """PostgreSQL takes no NUL, no half of a surrogate pair, and no NaN."""
    text = json.dumps(document, ensure_ascii=False, allow_nan=False)
    return not re.search(r"[\ud800-\udfff]|\\u0000", text.replace("\\\\", ""))


def _slots(tree):
    keys = tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ()
    for key in keys:
        yield tree, key
        yield from _slots(tree[key])


def _change(kind, slot, other_slot, new):
    (holder, key), (other, other_key) = slot, other_slot
    own, taken = deepcopy(holder[key]), deepcopy(other[other_key])
    if kind == "remove":
        del holder[key]
    elif kind == "swap":
        holder[key], other[other_key] = taken, own
    elif kind == "replace":
        holder[key] = new
    elif isinstance(holder, list):
        holder.insert(key, new if kind == "insert" else taken)
    else:
        holder[str(other_key)] = new if kind == "insert" else taken
