"""`library`: the built-in templates."""

from argparse import Namespace
from difflib import get_close_matches

from grader.cli.report import Report, UnreadableFile
from grader.cli.terminal import columns
from problems.generation.library import LibraryEntry, library


def run(options: Namespace) -> int:
    report = Report(as_json=options.json)
    if options.name:
        with report.reading("template", options.name):
            entry = entry_named(options.name, "The library has no such template.")
            report.tell(_record(entry) | {"source": entry.source}, entry.source.rstrip())
        return report.status
    records = [_record(entry) for entry in library()]
    lines = columns([list(record.values()) for record in records], numbers=False)
    for record, line in zip(records, lines, strict=True):
        report.tell(record, line)
    return 0


def entry_named(name: str, otherwise: str) -> LibraryEntry:
    entries = {entry.name: entry for entry in library()}
    if name in entries:
        return entries[name]
    near = get_close_matches(name, entries, 1)
    advice = f"Did you mean {near[0]}?" if near else "The command 'library' lists the names."
    raise UnreadableFile(f"{otherwise} {advice}")


def _record(entry: LibraryEntry) -> dict[str, str]:
    return {"name": entry.name, "method": entry.method, "title": entry.title}
