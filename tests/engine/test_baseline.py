import json

import pytest
from designs import run, starter, write


@pytest.fixture
def archive(tmp_path):
    write(tmp_path / "a.json", starter(friction=0.4))
    write(tmp_path / "b.json", starter(friction=0.5))
    assert run("lint", ".", "--write-baseline", "known.json", cwd=tmp_path).returncode == 0
    return tmp_path


def gate(folder, *more):
    return run("lint", ".", "--baseline", "known.json", *more, cwd=folder).returncode


@pytest.mark.parametrize(("friction", "code"), [(0.4, 0), (0.35, 0), (0.401, 1)])
def test_only_a_worse_value_fails(archive, friction, code):
    before = (archive / "known.json").read_bytes()
    write(archive / "a.json", json.dumps(starter(friction=friction), sort_keys=True))
    assert gate(archive) == code
    assert (archive / "known.json").read_bytes() == before


def test_a_new_file_with_a_known_fault_fails(archive):
    write(archive / "c.json", starter(friction=0.4))
    assert gate(archive) == 1


def test_it_works_from_another_folder(archive):
    (archive / "sub").mkdir()
    assert run("lint", "..", "--baseline", "../known.json", cwd=archive / "sub").returncode == 0


def test_rewriting_prunes_what_is_fixed_and_keeps_what_was_not_linted(archive):
    write(archive / "a.json", starter())
    run("lint", "a.json", "--write-baseline", "known.json", cwd=archive)
    assert {
        entry["path"] for entry in json.loads((archive / "known.json").read_text())["findings"]
    } == {"b.json"}


def test_removing_an_input_does_not_slip_past_a_strict_gate(archive):
    write(archive / "a.json", starter(friction=0.4, coupling={"seat": {"width": None}}))
    assert (gate(archive), gate(archive, "--fail-on", "skipped")) == (0, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "cut off"),
        ("{}", "not a baseline"),
        ('{"kincheck_baseline": 9}', "newer"),
        ('{"kincheck_baseline": 1, "findings": [{"path": 3}]}', "needs `rule`"),
    ],
)
def test_a_bad_baseline_is_neither_used_nor_overwritten(archive, text, cause):
    write(archive / "known.json", text)
    for option in ("--baseline", "--write-baseline"):
        done = run("lint", "a.json", option, "known.json", cwd=archive)
        assert done.returncode == 2
        assert cause in done.stderr
    assert (archive / "known.json").read_text() == text


def test_rows_of_one_name_have_their_own_entries_and_deleted_rows_none(tmp_path):
    def rows(*frictions, title=""):
        header = (
            "name,coupling.type,coupling.diameter,coupling.ball.diameter,coupling.ball.material"
        )
        header += ",coupling.seat.material,preloads.0.force,friction\n"
        write(
            tmp_path / "t.csv",
            title + header + "".join(f"m,three-groove,100,10,440c,440c,9,{f}\n" for f in frictions),
        )

    rows(0.5, 0.1, 0.4)
    run("lint", ".", "--write-baseline", "known.json", cwd=tmp_path)
    rows(0.5, 0.1, 0.4, title="Mounts\n")
    assert gate(tmp_path) == 0
    rows(0.5, 0.4, 0.4)
    assert gate(tmp_path) == 1
    rows(0.5)
    run("lint", ".", "--write-baseline", "known.json", cwd=tmp_path)
    assert {
        entry["design"] for entry in json.loads((tmp_path / "known.json").read_text())["findings"]
    } == {"m"}


def test_it_works_through_a_link_and_is_never_an_output(archive, tmp_path_factory):
    link = tmp_path_factory.mktemp("elsewhere") / "link"
    link.symlink_to(archive)
    assert run("lint", link, "--baseline", archive / "known.json").returncode == 0
    assert gate(archive, "-o", "known.json") == 2
    assert run("report", "a.json", "-o", "b.json", cwd=archive).returncode == 2
    assert gate(archive) == 0
