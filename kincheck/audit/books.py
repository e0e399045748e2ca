"""The designs in a CSV file or a workbook."""

from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from itertools import islice

from kincheck.audit.headers import header_score
from kincheck.audit.rows import row_documents
from kincheck.audit.slocum import label_count, sheet_document
from kincheck.problems import InputError, quoted, refuse
from kincheck.read.document import Document
from kincheck.read.grids import MAX_TABLE_BYTES, Grid, Row, csv_rows, delimiters, workbook_grids
from kincheck.read.text import decode, read_bytes

_TOP = 100  # rows in which a header or a sheet's labels are looked for
_NOTHING = (
    "no design was found: a table needs a header such as `coupling.diameter` with a design in "
    "each row below it, and a sheet needs labels such as `Dbeq` and `Dcoupling`"
)


def read_book(path: str, content: bytes | None, is_named: bool) -> list[Document]:
    """Raises InputError if the file cannot be read, or was named and holds no design."""
    if content is None:
        content = read_bytes(path, MAX_TABLE_BYTES)
    is_workbook = path.lower().endswith((".xlsx", ".xlsm"))
    grids = workbook_grids(content) if is_workbook else [_text_grid(decode(content))]
    grids = [grid for grid in grids if grid.rows]
    documents: list[Document] = []
    unused = []
    for grid in grids:
        sheet = f"{grid.name} " if len(grids) > 1 else ""
        found = _documents(path, grid, sheet)
        documents += found
        unused += [] if found else [f"sheet {quoted(grid.name)} holds no design, and was not read"]
    if not documents and is_named:
        raise refuse(_NOTHING if grids else "the file is empty")
    if documents and unused:
        documents[0] = replace(documents[0], notes=(*documents[0].notes, *unused))
    digest = sha256(content).hexdigest()
    return [replace(document, content=digest) for document in documents]


def _documents(path: str, grid: Grid, sheet: str) -> list[Document]:
    scores = [header_score(row.cells) for row in grid.rows[:_TOP]]
    if any(scores):
        return row_documents(path, grid, scores.index(max(scores)), sheet)
    if label_count(grid.rows[:_TOP]) >= 2:
        return [sheet_document(path, grid, f"sheet {grid.name}".strip())]
    return []


def _text_grid(text: str) -> Grid:
    """Split at the delimiter under which the top of the file makes the most sense."""

    def sense(delimiter: str) -> tuple[int, int]:
        rows: list[Row] = []
        with suppress(InputError):  # what came before the fault still counts
            rows.extend(islice(csv_rows(text[:200_000], delimiter), _TOP))
        known = max([label_count(rows), *(header_score(row.cells) for row in rows)])
        return known, text.count(delimiter, 0, 2000)

    delimiter = max(delimiters(text), key=sense)
    return Grid("", list(csv_rows(text, delimiter)), delimiter)
