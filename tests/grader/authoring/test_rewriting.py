from grader.authoring.editor.rewriting import data_of, rewritten

SOURCE = """\
# For week 3
title:   "Two spans"
variables:
    # Kept short
    L: {from: 4, to: 8}  # metres
    P: [10,20]
loads:
- {point: P}  # the first
- member: BC
  uniform: 3
meta: {by: me}
"""


def test_only_the_entry_that_changed_is_written_again():
    data = data_of(SOURCE)
    data["variables"]["L"]["to"] = 9
    old, new = "L: {from: 4, to: 8}  # metres", "# metres\n    L: {from: 4, to: 9}"
    assert rewritten(SOURCE, data) == SOURCE.replace(old, new)


def test_other_loads_keep_their_lines_when_one_is_added():
    data = data_of(SOURCE)
    data["loads"].append({"joint": "B"})
    assert "- {point: P}  # the first\n- member: BC\n  uniform: 3\n" in rewritten(SOURCE, data)
    assert data_of(rewritten(SOURCE, data)) == data


def test_an_alias_keeps_its_value_when_its_anchor_is_edited():
    source = "# Note\nmembers:\n  AB: &same {I: 1}\n  BC: *same\n"
    data = {"members": {"AB": {"I": 2}, "BC": {"I": 1}}}
    assert data_of(rewritten(source, data)) == data
    assert "# Note" in rewritten(source, data)


def test_json_can_be_edited():
    assert data_of(rewritten('{"a": 1,\n "b": 2}', {"a": 3, "b": 2})) == {"a": 3, "b": 2}
