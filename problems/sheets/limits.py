"""How much a file, a sheet and a cell may hold. Each is far above real use."""

from dataclasses import dataclass

MAX_FILE_BYTES = 2_000_000
MAX_UNPACKED_BYTES = 20_000_000
MAX_ROWS = 5_000
MAX_COLUMNS = 256
MAX_CELLS = 200_000
MAX_CELL_LENGTH = 2_000
MAX_WORKSHEETS = 50
MAX_EXPRESSION_LENGTH = 200
MAX_BRACKET_DEPTH = 20
MAX_MAGNITUDE = 1e15


@dataclass(frozen=True)
class Limits:
    file_bytes: int = MAX_FILE_BYTES
    unpacked_bytes: int = MAX_UNPACKED_BYTES
    rows: int = MAX_ROWS
    columns: int = MAX_COLUMNS
    cells: int = MAX_CELLS
    cell_length: int = MAX_CELL_LENGTH


SHEET_LIMITS = Limits()
