"""A run or a sweep resumes only if every file that it reads is as it was."""

import json
import shutil
from dataclasses import replace

import pytest

import weakscat as ws
from tests.linear.coefficients import made_up
from tests.linear.coefficients.made_up import CASE, using
from validation.cases.mooring_lines import moordyn_text
from weakscat.case import fingerprint, first_change
from weakscat.case.fingerprint import without_companions
from weakscat.checkpoints.archive import read_checkpoint, write_checkpoint
from weakscat.sweep import journal, point


def written(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder / next(iter(files))


def with_body(**keys):
    return CASE.replace(bodies=[made_up.FLOAT.replace(**keys)])


def wamit(folder):
    written(folder, {"a.cfg": "IPEROUT=1", "config.wam": "NCPU=2"})
    return using(made_up.wamit(folder))


def wamit_out(folder):
    written(folder, {"a.cfg": "NEWMDS=0"})
    return using(made_up.wamit_out(folder))


def hams(folder):
    return using(made_up.hams(folder))


def nemoh(folder):
    made_up.nemoh_cal(folder)
    (folder / "results").mkdir()
    return using(made_up.nemoh(folder / "results"))


def moordyn(folder):
    text = moordyn_text().replace("One chain", "For notes.md").replace("5.0E8", "curve.dat")
    text = text.replace("60 WtrDpth", "60 WtrDpth see notes.md\nwaves.dat WaterKin")
    files = {"waves.dat": '"eta.dat" WaveKinFile', "eta.dat": "0 0", "current_profile.txt": "0"}
    path = written(folder, {"lines.txt": text, "curve.dat": "0 0"} | files)
    return CASE.replace(moordyn=ws.MoorDyn(path))


def geo(folder):
    files = {"a.geo": 'Include "b.geo";', "b.geo": 'Merge "c.step";', "c.step": "ISO"}
    return with_body(shape=ws.HullFile(written(folder, files)))


def xdmf(folder):
    files = {"a.xdmf": '<DataItem Format="HDF" Precision="8">\n a.h5:/u</DataItem>', "a.h5": "HDF"}
    return with_body(mode=[ws.Mode("bend", written(folder, files))])


@pytest.mark.parametrize("write", [wamit, wamit_out, hams, nemoh, moordyn, geo, xdmf])
def test_every_file_that_is_read_counts_and_no_other(tmp_path, write):
    for name in "here", "moved":
        (tmp_path / name).mkdir()
    case = write(folder := tmp_path / "here")
    before, files = fingerprint(case), [path for path in folder.rglob("*") if path.is_file()]
    assert before == fingerprint(write(tmp_path / "moved"))
    written(folder, {"notes.md": "Not read"})
    assert fingerprint(case) == before
    for path in files:
        clean = path.read_bytes()
        path.write_bytes(clean + b"\n")
        assert first_change(before, fingerprint(case)), path.name
        path.unlink()
        assert first_change(before, fingerprint(case)), path.name
        path.write_bytes(clean)


@pytest.fixture
def case(tmp_path):
    run = ws.Run(periods=1, ramp_periods=0)
    body = made_up.FLOAT.replace(pto=[ws.PTO("heave", damping=1e4)])
    return using(made_up.wamit(tmp_path), CASE.replace(run=run, bodies=[body]))


def test_a_run_refuses_a_new_companion_unless_it_is_from_before_they_counted(case, tmp_path):
    def resumed(name):
        longer = case.replace(run=case.run.replace(periods=2))
        return ws.simulate(longer, "linear-td", out=tmp_path / name, resume=True)

    ws.simulate(case, "linear-td", out=tmp_path / "new")
    shutil.copytree(tmp_path / "new", tmp_path / "old")
    stored = read_checkpoint(path := tmp_path / "old" / "checkpoint.npz")
    earlier = json.dumps(without_companions(json.loads(stored.case)))
    write_checkpoint(path, replace(stored, case=earlier))
    written(tmp_path, {"a.cfg": "IPEROUT=1"})
    assert resumed("old").status == "finished"
    with pytest.raises(ws.CaseError, match=r"linear\.coefficients, with the files.*a \.cfg file"):
        resumed("new")


def test_an_earlier_sweep_resumes_and_then_watches_every_file(case, tmp_path, monkeypatch):
    def swept(omegas):
        vary = {"wave.omega": omegas}
        return ws.sweep(case, vary, "linear-fd", out=tmp_path / "out", processes=1, resume=True)

    with monkeypatch.context() as earlier:
        for module in journal, point:
            earlier.setattr(module, "fingerprint", lambda c: without_companions(fingerprint(c)))
        first = swept([1.0])
    assert swept([1.0, 1.2])["wall_seconds"][0] == first["wall_seconds"][0]
    assert swept([1.0])["wall_seconds"][0] == first["wall_seconds"][0]
    (tmp_path / "a.3").write_text((tmp_path / "a.3").read_text() + "\n")
    with pytest.raises(ws.CaseError, match=r"a \.3 file .* cannot go on"):
        swept([1.0, 1.2])
