"""Reading the files named on the command line, and naming those to be written."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from grader.cli.report import UnreadableFile

MOST_BYTES = 64 * 1024 * 1024  # beyond every reader's own limit, which it reports


def read_file(name: str) -> bytes:
    if Path(name).is_dir():
        raise UnreadableFile("This is a folder, not a file.")
    try:
        with open(name, "rb") as file:
            return file.read(MOST_BYTES)
    except FileNotFoundError:
        raise UnreadableFile("There is no such file.") from None
    except OSError as error:
        raise UnreadableFile(f"The file cannot be opened: {error.strerror}.") from None


def write_file(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def outputs_for(inputs: Sequence[str], folder: Path | None, suffix: str) -> list[Path | None]:
    """A file for each input, named after it: a.pdf, and a-2.pdf for a second input called a.

    None of them is an input, and they differ even where the disk ignores case.
    """
    if folder is None:
        return [None] * len(inputs)
    stems = [Path(name).stem for name in inputs]
    reserved = {stem.casefold() for stem in stems}
    taken = {
        Path(name).stem.casefold()
        for name in inputs
        if Path(name).suffix.lower() == suffix and Path(name).parent.resolve() == folder.resolve()
    }
    outputs: list[Path | None] = []
    for stem in stems:
        if stem.casefold() in taken:
            numbered = (f"{stem}-{number}" for number in count(2))
            stem = next(new for new in numbered if new.casefold() not in reserved)
            reserved.add(stem.casefold())
        taken.add(stem.casefold())
        outputs.append(folder / f"{stem}{suffix}")
    return outputs
