import codecs
import math
from importlib.resources import files

import numpy as np
import pytest

from weakscat.case import UserForce, dump_case, load_case, parse_case
from weakscat.errors import CaseError

WATER = "[water]\ndepth = 30\n"
WAVE = "[wave]\namplitude = 0.5\nomega = 0.6\n"
BODY = '[[body]]\nname = "bouée"\nshape = { kind = "sphere", radius = 2 }\nposition = [0, 0, -9]\n'
CASE = WATER + WAVE + BODY
HEAVING = CASE + 'free = ["heave"]\n'
PTO = HEAVING + '[[body.pto]]\ndof = "heave"\n'
MOTION = '[[body.prescribed]]\ndof = "heave"\namplitude = 1\n'
TETHER = "[[body.tether]]\nattachment = [0, 0, -2]\nanchor = [0, 0, -30]\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "utf-8-sig"),
        (b"", "utf-16"),
        (b"", "utf-32"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_a_file_is_read_however_it_was_saved(tmp_path, mark, encoding, newline):
    (tmp_path / "case.toml").write_bytes(mark + CASE.replace("\n", newline).encode(encoding))
    case = load_case(tmp_path / "case.toml")
    assert (case.bodies[0].name, case.water.depth, case.wave.omega) == ("bouée", 30, 0.6)


def test_letter_case_matters_only_in_names():
    text = PTO + 'preload = "equilibrium"\n[run]\nresolution = "fine"\n'
    assert parse_case(text.upper().replace("BOUÉE", "bouée")) == parse_case(text)
    assert parse_case(text.upper()).bodies[0].name == "BOUÉE"


def test_a_legacy_code_page_is_harmless_in_comments_and_refused_in_names(tmp_path):
    path = tmp_path / "case.toml"
    path.write_bytes(("# 28°\n" + CASE.replace("é", "e")).encode("cp1252"))
    assert load_case(path).bodies[0].name == "bouee"
    path.write_bytes(CASE.encode("cp1252"))
    with pytest.raises(CaseError, match=r"body\[0\].name: .* Save it as UTF-8"):
        load_case(path)


@pytest.mark.parametrize(
    ("data", "message"),
    [(None, "does not exist"), (b"\x89HDF\0\0\0", "not a text file"), (b"#" * 1_000_001, "1 MB")],
    ids=["missing", "binary", "large"],
)
def test_other_files_are_refused_by_name(tmp_path, data, message):
    if data is not None:
        (tmp_path / "case.toml").write_bytes(data)
    with pytest.raises(CaseError, match=f"case.toml .*{message}"):
        load_case(tmp_path / "case.toml")


def test_paths_start_at_the_case_file_and_survive_a_dump(tmp_path):
    times = np.arange(200) / 2
    np.savetxt(tmp_path / "sea.csv", np.c_[times, np.cos(times)], delimiter=",")
    (tmp_path / "case.toml").write_text(
        WATER + '[wave]\nkind = "record"\nfile = "sea.csv"\n' + BODY, encoding="utf-8"
    )
    case = load_case(tmp_path / "case.toml")
    assert case.wave.file == tmp_path / "sea.csv"
    assert parse_case(dump_case(case)) == case


@pytest.mark.parametrize("name", ["ceto", "ceto-tethered", "ceto-irregular", "two-buoys"])
def test_the_examples_survive_a_dump(name):
    case = load_case(files("weakscat.examples") / f"{name}.toml")
    assert parse_case(dump_case(case)) == case


def test_awkward_values_survive_a_dump():
    case = parse_case(HEAVING.replace("= 30", "= inf") + "initial = { heave = 0.1 }\n")
    body = case.bodies[0].replace(name='a "b" \\ <c> $d$', inertia=np.eye(3) / 3)
    case = case.replace(bodies=[body])
    assert parse_case(dump_case(case)) == case
    assert case.water.depth == math.inf


def test_a_python_function_is_named_in_a_dump_and_never_loaded():
    case = parse_case(CASE)
    text = dump_case(case.replace(bodies=[case.bodies[0].replace(force=[UserForce(math.hypot)])]))
    assert "Python function hypot" in text
    with pytest.raises(CaseError, match=r"force\[0\].function: must be a function"):
        parse_case(text)


REFUSED = [
    ("", "water: is missing"),
    (WATER + WAVE, "body: is missing"),
    ("depth = 30\n" + CASE, "depth: is not a table of a case. Move it below"),
    (CASE.replace("[wave]", "[waves]"), 'waves: is not a table of a case. Did you mean "wave"?'),
    (CASE.replace("[[body]]", "[[bodies]]"), 'Did you mean "body"?'),
    (CASE.replace("[[body]]", "[body]"), "body: must be a list of tables"),
    (CASE + "[control]\nefficiency = 70\n", "control.efficiency: "),
    (CASE + '[control]\nkind = "mpc"\n', "control: drives heave, and no body is free"),
    (CASE.replace('"sphere"', '"file", path = "a.stl"'), "body[0].shape.radius: is not a key"),
    (CASE.replace('"sphere"', '"spere"'), 'Did you mean "sphere"?'),
    (CASE.replace('kind = "sphere", ', ""), "body[0].shape.kind: is missing"),
    (CASE.replace("radius", "raduis"), "body[0].shape.raduis: is not a key of this table. Did"),
    (CASE.replace("radius = 2", "radius = 2e9"), "radius: must be at most 10000"),
    (CASE.replace("amplitude", "amplitud"), "wave.amplitud: is not a key"),
    (CASE.replace("= 30", "= nan"), "water.depth: must be greater than 0, not nan"),
    (CASE.replace("= 30", "= -30"), "water.depth: must be greater than 0"),
    (CASE.replace("= 30", '= "30"'), 'water.depth: "30" is text'),
    (CASE.replace("= 30", "= true"), "water.depth: must be a number, not true"),
    (CASE.replace("= 30", "= 30 m"), "Leave out the unit"),
    (CASE.replace("0.5", "0,5"), "decimal point and no commas"),
    (CASE.replace("0.5", ".5"), "a digit on each side"),
    (CASE.replace('"bouée"', "buoy"), "Put text in quotes"),
    (CASE.replace('"bouée"', "\u201cbuoy\u201d"), "plain quotes"),
    (CASE.replace("-9", "\u22129"), "plain minus"),
    (CASE + WAVE, "Give each key once"),
    (CASE.replace("0, 0, -9", "0, -9"), "body[0].position: [0, -9] is too short"),
    (CASE.replace("bouée", " "), "body[0].name: must be 1 to 100 printable"),
    (CASE + BODY, 'body[1].name: "bouée" is used twice'),
    (CASE + "mass = 1\nMass = 2", "body[0].mass: is given twice, in different letter cases"),
    (CASE + "mass = nan", "body[0].mass: must be a finite number"),
    (CASE.replace("= 30", "= 1e308"), "water.depth: 1e+308 is over the limit of 1e+30"),
    (CASE.replace("0.6", "1e-300"), "wave.omega: 1e-300 is under the limit of 1e-30"),
    (CASE + "self = 1", "body[0].self: is not a key"),
    (CASE + "mass = -1", "body[0].mass: must be greater than 0"),
    (CASE + "mass = inf", "body[0].mass: must be a finite number"),
    (CASE + "inertia = [1, 1, 3]", "inertia: has principal moments 1, 1 and 3, which no body"),
    (CASE + "inertia = [1, 1, 0]", "Make all three positive"),
    (CASE + "inertia = [1, 1, nan]", "inertia: must be three finite numbers"),
    (CASE + "inertia = [[2, 1, 0], [0, 2, 0], [0, 0, 2]]", "inertia: is not symmetric"),
    (CASE + 'free = ["Heav"]', 'body[0].free[0]: "Heav" is not known. Did you mean "heave"?'),
    (CASE + 'free = "heave"', "body[0].free: must be a list"),
    (CASE + 'free = ["heave", "heave"]', "lists heave twice"),
    (CASE + "initial = { pitch = 3 }", 'Did you mean "pitch_deg"?'),
    (CASE + "initial_velocity = { pitch_deg = 3 }", "initial_velocity.pitch_deg: is not used"),
    (HEAVING + MOTION, "prescribed[0].dof: heave is both free and prescribed"),
    (CASE + MOTION.replace("heave", "roll"), "amplitude: is a length, but roll is a rotation"),
    (CASE + MOTION + "omega = 1\nperiod = 2", "period: says the same as omega"),
    (WATER + BODY + MOTION, "body[0].prescribed[0].omega: is missing"),
    (CASE + '[[body.pto]]\ndof = "heave"', "pto[0].dof: heave is held"),
    (PTO + "damping = -1", "pto[0].damping: must be at least 0"),
    (PTO + 'preload = "auto"', 'pto[0].preload: must be "equilibrium" or a number'),
    (PTO + "preload = nan", "pto[0].preload: must be a finite number"),
    (PTO + 'to = "bouée"', 'pto[0].to: "bouée" is not another body\'s name'),
    (PTO + 'to = "spa"\n' + BODY.replace("bouée", "spar"), 'Did you mean "spar"?'),
    (PTO + "end_stops = [-1, 1]", "end_stop_stiffness: is missing"),
    (PTO + "end_stops = [1, -1]", "end_stops: must be [lowest, highest]"),
    (PTO + "end_stops_deg = [-1, 1]", "end_stops_deg: is an angle"),
    (PTO + "end_stop_stiffness = 1", "end_stop_stiffness: is not used"),
    (CASE + TETHER, "body[0].tether: is not used"),
    (HEAVING + TETHER + "pretension = -1", "tether[0].pretension: must be at least 0"),
    (HEAVING + TETHER.replace("-30", "-31"), "tether[0].anchor: is at z = -31 m, below the seabed"),
    (CASE + '[[body.drag]]\ndof = "heave"\ncd = 1', "drag[0].area: is missing"),
    (CASE + '[[body.drag]]\ndof = "pitch"\ncd = 1', "drag[0].cd: is not used"),
    (CASE + '[[body.drag]]\ndof = "pitch"\nquadratic = 1', "drag[0].dof: pitch is held"),
    (CASE + "[run]\nperiods = 2\nduration = 3", "run.duration: and periods both"),
    (CASE + '[run]\nresolution = "medium"', "Choose from coarse, default, fine"),
    (WATER + BODY, "run.duration: is missing"),
    (WATER + BODY + "[run]\nperiods = 2", "run.periods: has no period to count"),
    (WATER + BODY + "[run]\nduration = 9\nramp_periods = 2", "run.ramp_periods: is not used"),
    (CASE + '[output]\nparaview = "no"', "output.paraview: must be true or false"),
    (CASE + "[output]\nparaview = false\nframes_per_period = 4", "frames_per_period: is not used"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_one_slip_gets_one_line_that_names_it(text, message):
    with pytest.raises(CaseError) as caught:
        parse_case(text)
    assert message in str(caught.value)
    assert "\n" not in str(caught.value)


def test_separate_slips_are_reported_together():
    with pytest.raises(CaseError, match=r"water.depth: .*\nbody\[0\].mass: "):
        parse_case(CASE.replace("= 30", "= 0") + "mass = 0")
