"""What the editor's buttons do to a template's data."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from grader.authoring.editor import grid, tree
from grader.authoring.editor.loads import is_truss, new_load
from grader.authoring.editor.tree import Data
from problems.generation.variables import declared
from problems.structures.faults import KeyPath

_NEEDS_RIGIDITY = ("settles", "rotates", "stiffness")


def layout_actions(data: Data) -> dict[str, str]:
    """The buttons that suit this structure, by the value that each posts."""
    across, up = (len(grid.lines(data, axis)) for axis in (grid.ACROSS, grid.UP))
    if across < 2 or not up or is_truss(data):
        return {}
    span = "span" if up == 1 else "bay"
    offered = {
        "add-span": (f"Add a {span}", True),
        "remove-span": (f"Remove the last {span}", across > 2),
        "add-storey": ("Add a storey", up > 1),
        "remove-storey": ("Remove the top storey", up > 2),
    }
    return {action: label for action, (label, suits) in offered.items() if suits}


def act(data: Data, action: str, posted: Mapping[str, Any]) -> None:
    """Raises ValueError, with the reason."""
    if action in layout_actions(data):
        change = grid.extend if action.startswith("add") else grid.shorten
        with _pruning(data):
            change(data, grid.UP if action.endswith("storey") else grid.ACROSS)
    elif action == "add-load":
        load = new_load(data, posted.get("load_kind", ""), posted.get("load_on", ""))
        others = data.get("loads") or []
        tree.put(data, ("loads",), [*(others if isinstance(others, list) else [others]), load])
    elif action == "add-variable":
        _add_variable(data, posted.get("variable", "").strip())
    elif action == "add-joint":
        tree.put(data, ("joints", tree.new_letter(data)), {"at": _beyond(data)})
    elif action == "add-member":
        _add_member(data, posted.get("member_from", ""), posted.get("member_to", ""))


def remove(data: Data, path: KeyPath) -> None:
    """A joint takes its members with it, and a member its loads. Raises ValueError."""
    if path[0] == "variables" and tree.uses(data).get(str(path[1])):
        raise ValueError(f"{path[1]} is still used, so it cannot be removed.")
    with _pruning(data):
        if len(path) == 2 and path[0] in ("joints", "members"):
            (grid.remove_joint if path[0] == "joints" else grid.remove_member)(data, str(path[1]))
        else:
            tree.put(data, path, None)


def supply_rigidity(data: Data, changed: KeyPath) -> None:
    """A settlement or a spring needs a real stiffness, so one is offered with the first."""
    needed = changed[-1] in _NEEDS_RIGIDITY and tree.get(data, changed) is not None
    if needed and not is_truss(data) and not data.keys() & {"E", "EI", "I"}:
        customary = tree.units_of(data).customary
        tree.put(data, ("E",), "29000 ksi" if customary else "200 GPa")
        sections = (str(value) for _, value in tree.leaves(data.get("members")))
        if not any(re.search(r"(m|in)\^?[4⁴]", section) for section in sections):
            tree.put(data, ("I",), "250 in4" if customary else "100e6 mm4")


@contextmanager
def _pruning(data: Data) -> Iterator[None]:
    """Variables go with the last thing that used them."""
    used = [name for name, places in tree.uses(data).items() if places]
    yield
    while idle := [name for name, places in tree.uses(data).items() if name in used and not places]:
        for name in idle:
            tree.put(data, ("variables", name), None)


def _add_variable(data: Data, name: str) -> None:
    if not name or name in tree.mapping(data, "variables"):
        raise ValueError("Give the variable a name that no other has.")
    declared({name: None})
    tree.put(data, ("variables", name), {"from": 1, "to": 5, "step": 1})


def _beyond(data: Data) -> list[Any]:
    """A place clear of the last joint."""
    last = grid.place(data, [*tree.names(data, "joints"), ""][-2:][0])
    return [f"{last[0]} + 1", last[1]] if last else [0, 0]


def _add_member(data: Data, first: str, second: str) -> None:
    if first == second or not {first, second} <= set(tree.names(data, "joints")):
        raise ValueError("Choose two different joints for the member.")
    members = tree.mapping(data, "members")
    if members.keys() & {first + second, second + first}:
        raise ValueError(f"There is already a member {first}{second}.")
    model = next(iter(members.values()), None)
    tree.put(data, ("members", first + second), grid.section(model))
