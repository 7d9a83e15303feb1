"""`generate`: problem files from a template."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from grader.cli.files import read_file, write_file
from grader.cli.library import entry_named
from grader.cli.report import Report
from problems.generation.generator import generate_distinct
from problems.generation.likeness import Issued, Novelty, signature
from problems.generation.template import lapses, read_template
from problems.methods.method import Problem
from problems.structures.document import write_document


def run(options: Namespace) -> int:
    report = Report(as_json=options.json)
    with report.reading("template", options.template):
        template = read_template(_source(options.template))
        problems = generate_distinct(template, options.count, options.seed)
        digits = max(3, len(str(options.count)))
        for number, problem in enumerate(problems, 1):
            path = options.out / f"{Path(options.template).stem}-{number:0{digits}}.yaml"
            write_file(path, write_document(problem.data).encode())
            report.tell({"problem": str(path)}, f"Wrote {path}")
        for fault in lapses(template):
            print(f"Warning: some draws are thrown away: {fault}", file=sys.stderr)
        _warn_of_likeness(problems)
    return report.status


def _source(name: str) -> str | bytes:
    # A folder may well be named after the library template whose problems it holds.
    if Path(name).exists() and not Path(name).is_dir():
        return read_file(name)
    return entry_named(name, "There is no such file, nor such a template in the library.").source


def _warn_of_likeness(problems: Sequence[Problem[Any]]) -> None:
    issued, alike = Issued(), 0
    for problem in problems:
        variant = signature(problem.data)
        alike += issued.novelty(variant) < Novelty.BOTH
        issued.add(variant)
    if alike:
        print(
            f"Warning: {alike} of the {len(problems)} problems repeat another's structure or "
            f"loads, and {len(problems) - len(issued.uses)} repeat both. "
            "Give the template's variables more values.",
            file=sys.stderr,
        )
