"""CSV and xlsx files as rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from kincheck.problems import InputError, refuse
from kincheck.read.document import cell_name
from kincheck.read.text import MEGABYTE

MAX_TABLE_BYTES = 32 * MEGABYTE
MAX_UNPACKED_BYTES = 64 * MEGABYTE
MAX_ROWS, MAX_CELLS = 100_000, 3_000_000
_MAX_FAULTS = 100
_TOO_MANY = f"the table is too large: the limits are {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"


class Unreadable(NamedTuple):
    """A cell that holds something, though not a value."""

    why: str


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Any]  # trimmed; None where empty, and no None at the end
    fault: str = ""  # why the line could not be split into cells


class Grid(NamedTuple):
    name: str
    rows: list[Row]  # without the empty ones
    delimiter: str = ""


def _row(number: int, values: Any) -> Row:
    cells = [
        (value.strip("\ufeff\u200b").strip() or None) if isinstance(value, str) else value
        for value in values
    ]
    while cells and cells[-1] is None:
        cells.pop()
    return Row(number, cells)


def delimiters(text: str) -> tuple[str, ...]:
    """Return the delimiters that `text` may use: the one that it declares, or the usual ones."""
    declared = re.match(r'"?sep=(.)"?\s*\n', text, re.IGNORECASE)
    return (declared[1],) if declared and declared[1] != '"' else ("\t", ";", ",", "|")


def csv_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows that hold anything. Raises InputError."""
    if text.count(delimiter) > 2 * MAX_CELLS or text.count("\n") > 20 * MAX_ROWS:
        raise refuse(_TOO_MANY)
    stream, done = io.StringIO(text), 0
    count = faults = 0
    # Strictly, since a quote that is never closed would swallow the rows below it.
    reader = csv.reader(
        iter(stream.readline, ""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    while (start := stream.tell()) < len(text):
        try:
            row = _row(done + 1, next(reader))
        except csv.Error as error:
            cause = (
                "a cell is too long" if "limit" in str(error) else "a quotation mark is not paired"
            )
            row, faults = Row(done + 1, [], cause), faults + 1
            if faults > _MAX_FAULTS:
                raise refuse(f"not a valid table: {cause}", line=row.number) from None
            stream.seek(start)
            stream.readline()  # go on with the next line
            reader = csv.reader(iter(stream.readline, ""), reader.dialect)
        done += text.count("\n", start, stream.tell())
        if row.cells or row.fault:
            if (count := count + 1) > MAX_ROWS:
                raise refuse(_TOO_MANY)
            yield row


def workbook_grids(content: bytes) -> list[Grid]:
    """Return each sheet. Raises InputError."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # on styles and extensions, which are not read
            parts = [part for part in archive.infolist() if "/media/" not in part.filename]
            if sum(part.file_size for part in archive.infolist()) > 4 * MAX_UNPACKED_BYTES or (
                sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES
            ):
                limit = MAX_UNPACKED_BYTES // MEGABYTE
                raise refuse(f"the workbook unpacks to too much: the limit is {limit} MB")
            _refuse_swelling(archive, parts)
            values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(content), read_only=True)
            return [
                _sheet_grid(sheet, formulas[sheet.title], archive) for sheet in values.worksheets
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            raise refuse(
                "the workbook has a password, or is an old .xls; save it as .xlsx"
            ) from None
        cause = str(error)[:100] if content else "the file is empty"
        raise refuse(f"not a readable xlsx workbook: {cause}") from None


def _refuse_swelling(archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo]) -> None:
    """Refuse XML that would grow far beyond its own size in memory."""
    for part in parts:
        with archive.open(part) as stream:
            xml = stream.read(part.file_size)  # bounded, in case the declared size is a lie
        is_streamed = "worksheets/" in part.filename or "sharedStrings" in part.filename
        if b"<!ENTITY" in xml or xml.count(b"<") > (2 * MAX_CELLS if is_streamed else 500_000):
            raise refuse(_TOO_MANY)
        if is_streamed and xml.count(b"<") > 70_000 * (1 + xml.count(b"row ") + xml.count(b"si>")):
            raise refuse(_TOO_MANY)


def _sheet_grid(sheet: Any, with_formulas: Any, archive: zipfile.ZipFile) -> Grid:
    from openpyxl.utils import column_index_from_string

    xml = archive.read(sheet._worksheet_path)
    rows = {row.number: row.cells for row in _sheet_rows(sheet)}
    if re.search(rb"<(?:\w+:)?f[ >]", xml):
        # A formula whose result is empty text has the type "str"; one that was never run has none.
        blank = {name.decode() for name in re.findall(rb' r="(\w+)"[^>]* t="str"', xml)}
        for number, cells, _ in _sheet_rows(with_formulas):
            for index, formula in enumerate(cells):
                known = rows.get(number, [])
                is_missing = formula is not None and (index >= len(known) or known[index] is None)
                if is_missing and cell_name(number, index + 1) not in blank:
                    why = "its formula has no saved result; open the workbook and save it again"
                    _put(rows, number, index, Unreadable(why))
    for column, top, bottom in re.findall(rb'mergeCell ref="([A-Z]+)([0-9]+):\1([0-9]+)"', xml)[
        :MAX_ROWS
    ]:
        # A cell that is merged down a column stands for each row that it spans.
        index, first = column_index_from_string(column.decode()) - 1, rows.get(int(top), [])
        for number in range(int(top) + 1, min(int(bottom), int(top) + 1000) + 1):
            if number in rows and index < len(first):
                _put(rows, number, index, first[index])
    return Grid(sheet.title, [Row(*row) for row in sorted(rows.items())])


def _put(rows: dict[int, list[Any]], number: int, index: int, value: Any) -> None:
    cells = rows.setdefault(number, [])
    cells += [None] * (index + 1 - len(cells))
    cells[index] = value


def _shown(cell: Any) -> Any:
    """A cell that shows 50 % stores 0.5, which a header's own [%] would divide once more."""
    value = cell.value
    if type(value) in (int, float) and "%" in re.sub(r'".*?"|\\.', "", cell.number_format):
        return f"{100 * value:.12g} %"
    return value


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs write them wrongly
    cells = count = 0
    for number, values in enumerate(sheet.iter_rows(), start=1):
        cells += len(values) or 1
        if cells > MAX_CELLS or count > MAX_ROWS:
            raise refuse(_TOO_MANY)
        if values and (row := _row(number, map(_shown, values))).cells:
            count += 1
            yield row
