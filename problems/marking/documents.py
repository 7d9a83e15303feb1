"""Markings, rubrics and tolerances as JSON documents, for storage."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from problems.marking.findings import Finding, Marking, Mistake, Place, Role, Step, Verdict
from problems.marking.rubric import Rubric
from problems.marking.tolerance import Tolerance
from problems.sheets.sheet import Cell

FORMAT = 1
Json = dict[str, Any]


def marking_to_json(marking: Marking) -> Json:
    return {
        "format": FORMAT,
        "scheme": marking.scheme,
        "steps": [{**asdict(step), "role": step.role.value} for step in marking.steps],
        "findings": [_finding_to_json(finding) for finding in marking.findings],
        "flags": list(marking.flags),
        "notes": list(marking.notes),
        "answers": dict(marking.answers),
    }


def marking_from_json(data: Mapping[str, Any]) -> Marking:
    _check_format(data)
    return Marking(
        tuple(Step(s["id"], s["title"], s["weight"], Role(s["role"])) for s in data["steps"]),
        tuple(_finding_from_json(finding) for finding in data["findings"]),
        tuple(data["flags"]),
        tuple(data["notes"]),
        data["answers"],
        data["scheme"],
    )


def rubric_to_json(rubric: Rubric) -> Json:
    return {
        "format": FORMAT,
        "weights": dict(rubric.weights),
        "follows": rubric.follows,
        "final_follows": rubric.final_follows,
        "waived": sorted(rubric.waived),
    }


def rubric_from_json(data: Mapping[str, Any]) -> Rubric:
    _check_format(data)
    return Rubric(
        data["weights"], data["follows"], data["final_follows"], frozenset(data["waived"])
    )


def tolerance_to_json(tolerance: Tolerance) -> Json:
    return {"format": FORMAT, **asdict(tolerance)}


def tolerance_from_json(data: Mapping[str, Any]) -> Tolerance:
    _check_format(data)
    return Tolerance(data["of_value"], data["of_scale"])


def _check_format(data: Mapping[str, Any]) -> None:
    if data.get("format") != FORMAT:
        raise ValueError(f"This release cannot read format {data.get('format')!r}.")


def _finding_to_json(finding: Finding) -> Json:
    """Most findings are right and have no words, so what is empty is left out."""
    optional = {
        "mistake": finding.mistake and asdict(finding.mistake),
        "slip": finding.slip,
        "hint": finding.hint,
        "explanation": finding.explanation,
    }
    return {
        "step": finding.step,
        "places": [[*place.cell, dict(place.tags)] for place in finding.places],
        "verdict": finding.verdict.value,
        "share": finding.share,
        **{key: value for key, value in optional.items() if value},
    }


def _finding_from_json(data: Mapping[str, Any]) -> Finding:
    return Finding(
        data["step"],
        tuple(
            Place(Cell(line, column), tuple(sorted(tags.items())))
            for line, column, tags in data["places"]
        ),
        Verdict(data["verdict"]),
        data["share"],
        Mistake(**data["mistake"]) if "mistake" in data else None,
        data.get("slip", ""),
        data.get("hint", ""),
        data.get("explanation", ""),
    )
