"""A sheet laid out like Slocum's KINCOUP.XLS: labels beside their values, in metres and newtons.

Source: A. H. Slocum, Precision Machine Design, lecture 12, which prints the sheet of 1995.
"""

import re
from functools import partial
from typing import Any

from kincheck.audit.cells import points_may_group, quantity_value
from kincheck.design import units
from kincheck.design.model import FORMAT_VERSION
from kincheck.problems import InputError, quoted, refuse
from kincheck.read.document import Document, Place, cell_name
from kincheck.read.grids import Grid, Row

_Cell = tuple[int, int]  # row and column, from 1
_POINTERS = {
    "Dbeq": "/coupling/ball/diameter", "Rbminor": "/coupling/ball/radius_across",
    "Rbmajor": "/coupling/ball/radius_along", "Rgroove": "/coupling/seat/flank_radius",
    "Dcoupling": "/coupling/diameter", "Fpreload": "/preloads/0/force", "Matlab": "/materials",
    "FLx": "/load_cases/0/loads/0/force", "Xerr": "/point_of_interest",
}  # fmt: skip
_LABELS = {
    label.casefold(): label
    for label in (*_POINTERS, "Costheta", "FLy", "FLz", "XL", "YL", "ZL", "Yerr", "Zerr")
}
_STANDARD = "standard 120 degree"
_FLAT = 1e6  # mm: the sheet writes a flat flank as a huge radius

# The sheet's own table, in MPa, for a sheet that lacks it; and what `Matlab` chooses from it.
_MATERIALS: dict[str, dict[str, Any]] = {
    "sin": {
        "base": "silicon-nitride",
        "youngs_modulus": 311e3,
        "poisson_ratio": 0.27,
        "allowable_pressure": 6750,
    },
    "plastic": {
        "family": "polymer",
        "youngs_modulus": 10.4e3,
        "poisson_ratio": 0.2,
        "allowable_pressure": 104,
    },
    "rc 62 steel": {
        "base": "52100",
        "youngs_modulus": 204e3,
        "poisson_ratio": 0.29,
        "allowable_pressure": 1810,
    },
}
_PAIRS = {
    1: ("plastic", "plastic"), 2: ("rc 62 steel", "plastic"),
    3: ("sin", "rc 62 steel"), 4: ("rc 62 steel", "rc 62 steel"),
}  # fmt: skip
_HEADINGS = {
    "hertz stress": "allowable_pressure",
    "elastic modulus": "youngs_modulus",
    "poisson ratio": "poisson_ratio",
}


def _words(cell: Any) -> str:
    return " ".join(cell.casefold().split()).rstrip(" =:") if isinstance(cell, str) else ""


def _label(cell: Any) -> str | None:
    words = _words(cell)
    return _STANDARD if words.startswith(_STANDARD) else _LABELS.get(re.split(r" ?[=:]", words)[0])


def label_count(rows: list[Row]) -> int:
    return len({_label(cell) for row in rows for cell in row.cells} & set(_POINTERS))


class _Sheet:
    def __init__(self, grid: Grid) -> None:
        self.cells = {
            (row.number, column): cell
            for row in grid.rows
            for column, cell in enumerate(row.cells, start=1)
            if cell is not None
        }
        self.points_group = points_may_group(grid, self.cells.values())
        self.used: set[_Cell] = set()
        self.values: dict[str, tuple[Any, _Cell]] = {}
        self.notes: list[str] = []

    def fault(self, message: str, at: _Cell) -> InputError:
        return refuse(f"{message} (cell {cell_name(*at)})", line=at[0])

    def beside(self, at: _Cell) -> _Cell | None:
        return next(
            filter(self.cells.__contains__, ((at[0], at[1] + n) for n in range(1, 8))), None
        )

    def find_labels(self) -> None:
        for at, cell in self.cells.items():
            if (label := _label(cell)) is None:
                continue
            inline = re.split("[=:]", cell, maxsplit=1)[1:]
            value_at = at if inline and inline[0].strip() else self.beside(at)
            if value_at is None or (value_at != at and _label(self.cells[value_at])):
                if label == _STANDARD:
                    continue
                raise self.fault(f"{label} has no value beside it", at)
            value = inline[0].strip() if value_at == at else self.cells[value_at]
            if self.values.setdefault(label, (value, value_at))[0] != value:
                raise self.fault(f"{label} stands twice, with different values", at)
            self.used |= {at, value_at}

    def convert(self, name: str, value: Any, at: _Cell, kind: units.Kind, unit: str) -> float:
        next_to = at[0], at[1] + 1
        stated = self.cells.get(next_to)
        if isinstance(stated, str) and unit and units.is_unit(stated.strip("[]()")):
            unit = stated.strip("[]()")
            self.used.add(next_to)
        try:
            return float(
                f"{units.convert(quantity_value(value, unit, self.points_group), kind):.12g}"
            )
        except ValueError as error:
            raise self.fault(f"{name}: {error}", at) from None

    def number(self, label: str, default: float | None = None) -> float:
        if label not in self.values:
            if default is None:
                raise refuse(f"the sheet needs the label {label}, with its value beside it")
            return default
        kind, unit = (units.FORCE, "N") if label[0] == "F" else (units.LENGTH, "m")
        kind, unit = (units.RATIO, "") if label == "Matlab" else (kind, unit)
        return self.convert(label, *self.values[label], kind, unit)

    def flag(self, label: str) -> bool:
        value, at = self.values.get(label, (True, (1, 1)))
        word = str(value).casefold()
        if word not in ("true", "yes", "1", "wahr", "vrai", "false", "no", "0", "falsch", "faux"):
            raise self.fault(f"expected TRUE or FALSE, not {quoted(value)}", at)
        return word in ("true", "yes", "1", "wahr", "vrai")

    def materials(self) -> dict[str, dict[str, Any]]:
        """Return the table of materials. Each name stands below the heading of its property."""
        table = {name: dict(entry) for name, entry in _MATERIALS.items()}
        headings = [
            (at, _HEADINGS[w])
            for at, cell in self.cells.items()
            if (w := _words(cell)) in _HEADINGS
        ]
        for at, cell in self.cells.items():
            above = [
                (h, key) for h, key in headings[:20] if h[0] <= at[0] and abs(h[1] - at[1]) <= 1
            ]
            if _words(cell) in table and above and (value_at := self.beside(at)):
                heading, key = above[-1]
                kind, unit = (units.RATIO, "") if key == "poisson_ratio" else (units.STRESS, "Pa")
                table[_words(cell)][key] = self.convert(
                    cell, self.cells[value_at], value_at, kind, unit
                )
                self.used |= {at, value_at, heading}
        return table


def sheet_document(path: str, grid: Grid, part: str) -> Document:
    sheet = _Sheet(grid)
    try:
        sheet.find_labels()
        data = _design(sheet)
    except InputError as error:
        return Document(None, path, part=part, faults=error.problems)
    unused = [
        f"{cell_name(*at)} {quoted(cell)}"
        for at, cell in sheet.cells.items()
        if at not in sheet.used
    ]
    if unused:
        sheet.notes.append(f"cells that were not understood: {', '.join(unused)}")
    places = {
        pointer: sheet.values[label][1]
        for label, pointer in _POINTERS.items()
        if label in sheet.values
    }
    return Document(data, path, partial(_locate, places), part, tuple(sheet.notes))


def _design(sheet: _Sheet) -> dict[str, Any]:
    if not sheet.flag(_STANDARD):
        message = "only the standard 120° layout is read; write this one as a `custom` design"
        raise sheet.fault(message, sheet.values[_STANDARD][1])
    choice = sheet.number("Matlab")
    if choice not in _PAIRS:
        message = "only Matlab 1 to 4 can be read; import with one of those, then edit `materials`"
        raise sheet.fault(message, sheet.values["Matlab"][1])
    table, pair = sheet.materials(), _PAIRS[int(choice)]
    names = {name: f"sheet-{name.replace(' ', '-')}" for name in pair}

    diameter = sheet.number("Dbeq")
    minor, major = sheet.number("Rbminor", diameter / 2), sheet.number("Rbmajor", diameter / 2)
    ball: dict[str, Any] = {"diameter": diameter, "material": names[pair[0]]}
    if not minor == major == diameter / 2:
        along, across = (major, minor) if sheet.flag("Costheta") else (minor, major)
        ball = {"type": "canoe", **ball, "radius_along": along, "radius_across": across}
    seat: dict[str, Any] = {"material": names[pair[1]]}
    if abs(flank := sheet.number("Rgroove", _FLAT)) < _FLAT:
        seat["flank_radius"] = flank
    preload = sheet.number("Fpreload")
    if preload > 0:
        sheet.notes.append(
            "Fpreload is positive, so it pulls the part off: the sheet's z points up"
        )
    data: dict[str, Any] = {
        "kincheck": FORMAT_VERSION,
        "materials": {alias: table[name] for name, alias in names.items()},
        "coupling": {
            "type": "three-groove",
            "diameter": sheet.number("Dcoupling"),
            "ball": ball,
            "seat": seat,
        },
        "preloads": [
            {"force": abs(preload), "at": "supports"}
            | ({"direction": [0, 0, 1]} if preload > 0 else {})
        ],
    }
    force, at, point = (
        [sheet.number(label, 0.0) for label in labels.split()]
        for labels in ("FLx FLy FLz", "XL YL ZL", "Xerr Yerr Zerr")
    )
    if any(force):
        data["load_cases"] = [{"name": "applied", "loads": [{"force": force, "at": at}]}]
    return data | ({"point_of_interest": point} if any(point) else {})


def _locate(places: dict[str, _Cell], pointer: str) -> Place:
    near = (at for key, at in places.items() if key.startswith(pointer) or pointer.startswith(key))
    return next(near, (None, None))
