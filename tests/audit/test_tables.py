import datetime
import json
import zipfile

import openpyxl
import pytest
from designs import Measured, designs_of, run, write

import kincheck

HEADER = [
    "name",
    "coupling.type",
    "coupling.diameter [in]",
    "coupling.ball.diameter",
    "coupling.ball.material",
    "coupling.seat.material",
    "preloads.0.force [lbf]",
    "friction",
    "body.mass",
    "body.center_of_mass.z",
    "body.center_of_mass.x",
    "body.center_of_mass.y",
]
ROW = ["Küche", "three-groove", 3.5, "1/2 in", "440c", 52100, 12.5, 0.15, "350 g", 25, 1.5, 0]
SAME = {
    "kincheck": 1,
    "name": "Küche",
    "coupling": {
        "type": "three-groove",
        "diameter": "3.5 in",
        "ball": {"diameter": "1/2 in", "material": "440c"},
        "seat": {"material": "52100"},
    },
    "preloads": [{"force": "12.5 lbf"}],
    "friction": 0.15,
    "body": {"mass": "350 g", "center_of_mass": [1.5, 0, 25]},
}


def table(*rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def changed(**cells):
    return [cells.get(f"c{index}", cell) for index, cell in enumerate(ROW)]


GERMAN = [str(cell).replace(".", ",") for cell in ROW]


@pytest.mark.parametrize(
    "content",
    [
        table(HEADER, ROW).encode(),
        table(HEADER, GERMAN, delimiter=";").encode("cp1252"),
        table(HEADER, ROW, delimiter="\t").encode("utf-16"),
        ("sep=;\r\n" + table(HEADER, GERMAN, delimiter=";")).encode("utf-8-sig"),
        table(["Couplings, 1998"], [], HEADER, [""] * 12, [*ROW, "", ""], []).encode(),
        table([name.upper() for name in HEADER], changed(c1="Three-Groove", c4="440C")).encode(),
        table(HEADER, changed(c2="88.9 mm")).encode(),
        table([*HEADER[:9], "body.center_of_mass [cm]"], [*ROW[:9], '"[0.15, 0, 2.5]"']).encode(),
        table(
            [n.partition(" ")[0] for n in HEADER], ["", "", "in", "", "", "", "[lbf]"], ROW
        ).encode(),
        table([*HEADER, "preloads.1.force", "Owner"], [*ROW, "", "stores"]).encode(),
    ],
    ids=[
        "plain",
        "german",
        "utf-16",
        "declared",
        "title",
        "capitals",
        "cell's unit",
        "vector",
        "unit row",
        "extras",
    ],
)
def test_a_row_is_the_same_design_as_its_json(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content)
    assert kincheck.load(tmp_path / "t.csv").name == "Küche"
    assert Measured(tmp_path / "t.csv") == pytest.approx(Measured(SAME))


def test_a_workbook(tmp_path):
    assert Measured(workbook(tmp_path / "t.xlsx", ["Title"], [], HEADER, ROW)) == pytest.approx(
        Measured(SAME)
    )


def test_a_cell_that_is_merged_down_holds_for_each_row(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "t.xlsx", HEADER, ROW, ROW))
    book.active.merge_cells("G2:G3")
    book.save(tmp_path / "t.xlsx")
    first, second = designs_of(run("analyze", tmp_path / "t.xlsx", "-f", "json"))
    assert first["measurements"] == second["measurements"]


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        (changed(c6="1,250"), 7, "ambiguous"),
        (changed(c6="1.250", c7="0,15"), 7, "ambiguous"),
        (changed(c2=-3), 3, "positive"),
        (changed(c4="unobtainium"), 5, "unknown material"),
        ([*ROW, 7], 13, "no header"),
    ],
)
def test_a_bad_row_is_reported_by_row_and_column_and_the_rest_go_on(tmp_path, row, column, cause):
    done = run(
        "lint", write(tmp_path / "t.csv", table(HEADER, row, ROW, delimiter=";")), "-f", "json"
    )
    bad, good = designs_of(done)
    assert (done.returncode, bad["status"], good["status"]) == (2, "invalid", "pass")
    assert (bad["problems"][0]["line"], bad["problems"][0]["column"]) == (2, column)
    assert cause in bad["problems"][0]["message"]


@pytest.mark.parametrize(
    ("cell", "cause"), [("=2*6", "no saved result"), (datetime.date(2020, 5, 12), "into a date")]
)
def test_a_cell_with_no_number_is_never_taken_as_empty(tmp_path, cell, cause):
    with pytest.raises(kincheck.InputError, match=cause):
        kincheck.load(workbook(tmp_path / "t.xlsx", HEADER, changed(c6=cell)))


@pytest.mark.parametrize(
    "header", ["preloads.0.tolerence", "frictoin", "Preload", "mass", "side load [N]", "friction"]
)
def test_a_column_that_may_matter_is_never_dropped(tmp_path, header):
    with pytest.raises(kincheck.InputError, match="cell M1"):
        kincheck.load(write(tmp_path / "t.csv", table([*HEADER, header], [*ROW, 1])))


def test_an_open_quote_does_not_swallow_the_rows_below(tmp_path):
    with pytest.raises(kincheck.InputError, match="quotation mark"):
        kincheck.load(write(tmp_path / "t.csv", table(HEADER, changed(c0='"open'), ROW)))


def test_a_workbook_that_unpacks_to_too_much(tmp_path):
    with zipfile.ZipFile(
        workbook(tmp_path / "t.xlsx", HEADER, ROW), "a", zipfile.ZIP_DEFLATED
    ) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * (70 << 20))
    with pytest.raises(kincheck.InputError, match="unpacks to too much"):
        kincheck.load(tmp_path / "t.xlsx")


SHEET = [
    ["Standard 120 degree equal size groove coupling?", None, True],
    ["Dbeq=", 0.05, "Equivalent ball", None, "Hertz stress"],
    ["Rbminor =", 0.025, None, None, "RC 62 Steel", 2e9],
    ["Rbmajor =", 1],
    ["Rgroove =", 1e6],
    ["Costheta =", True],
    ["Dcoupling=", 0.25],
    ["Fpreload =", -5000],
    ["Zerr = 0.4"],
    ["Matlab =", 4],
    ["FLx =", 2000, "XL =", 0, "ZL =", 0.4],
    ["Fudge", 1.1],
]


def test_slocums_sheet_gives_his_forces_and_lists_the_other_cells(tmp_path):
    path = workbook(tmp_path / "kincoup.xlsx", *SHEET)
    measured = Measured(path)
    printed = [4480, 2590, 451, 1390, 5680, 6620]
    assert measured.contacts("contact.force", "applied") == pytest.approx(printed, rel=0.005)
    assert measured("contact.stress_ratio", "C.2", "applied") == pytest.approx(
        1150 / 2000, rel=0.005
    )
    assert kincheck.lint(path).notes == (
        'cells that were not understood: C2 "Equivalent ball", A12 "Fudge", B12 1.1',
    )


@pytest.mark.parametrize(
    ("index", "row", "cause"),
    [
        (0, [SHEET[0][0], False], "standard 120"),
        (9, ["Matlab =", 5], "1 to 4"),
        (6, [], "needs the label Dcoupling"),
    ],
)
def test_a_sheet_that_cannot_be_read_is_not_guessed(tmp_path, index, row, cause):
    with pytest.raises(kincheck.InputError, match=cause):
        kincheck.load(workbook(tmp_path / "k.xlsx", *SHEET[:index], row, *SHEET[index + 1 :]))


def test_import_stays_in_its_folder_and_overwrites_nothing(tmp_path):
    write(tmp_path / "t.csv", table(HEADER, ROW, ROW, changed(c0="../../up")))
    assert run("import", "t.csv", "-o", "out", cwd=tmp_path).returncode == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "küche-2.json",
        "küche.json",
        "up.json",
    ]
    assert Measured(tmp_path / "out/küche.json") == pytest.approx(Measured(SAME))
    write(tmp_path / "out/up.json", "mine")
    assert run("import", "t.csv", "-o", "out", cwd=tmp_path).returncode == 2
    assert (tmp_path / "out/up.json").read_text() == "mine"
    assert run("import", "t.csv", "-o", "out", "--force", cwd=tmp_path).returncode == 0
    assert json.loads((tmp_path / "out/up.json").read_text())["source"] == "t.csv, row 4"


def test_a_row_of_units_cannot_overrule_the_header(tmp_path):
    with pytest.raises(kincheck.InputError, match=r"gives the unit as in \(cell C2"):
        kincheck.load(write(tmp_path / "t.csv", table(HEADER, ["", "", "mm"], ROW)))
