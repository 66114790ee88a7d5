"""Small made-up wave files, and the case that names one."""

import json

import numpy as np

from weakscat.cli import main

#: Uneven, as NDBC's are. Half way between them, the bands are 0.04, 0.03, 0.05 and 0.08 Hz wide.
HERTZ = (0.06, 0.1, 0.12, 0.2)
DENSITY = (0.5, 4.0, 2.0, 0.25)
M0 = 0.5 * 0.04 + 4 * 0.03 + 2 * 0.05 + 0.25 * 0.08

#: These are NDBC's 47 bands, as it lists them.
NDBC_CENTRES = np.r_[200, 325:950:50, 1000:3600:100, 3650:5000:200] / 1e4
NDBC_WIDTHS = np.repeat([0.02, 0.005, 0.01, 0.02], [1, 13, 26, 7])

NDBC = """\
#YY  MM DD hh mm  .0600  .1000  .1200  .2000
2019 02 28 22 40   0.25   2.00   1.00   0.25
2019 02 28 23 40 999.00 999.00 999.00 999.00
2019 03 01 00 40   0.75   6.00   3.00   0.25
"""
NDBC_OLD = """\
YY MM DD hh   .060   .100   .120   .200
96 02 28 22    .25   2.00   1.00    .25
96 02 28 23    .25 999.00   1.00    .25
96 02 29 00    .75   6.00   3.00    .25
"""
NDBC_REAL_TIME = """\
#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) spec_3 (freq_3) ... >
2019 03 01 00 40 9.999 0.750 (0.060) 6.000 (0.100) 3.000 (0.120) 0.250 (0.200)
2019 02 28 23 40 9.999 MM (0.060) MM (0.100) MM (0.120) MM (0.200)
2019 02 28 22 40 0.150 0.250 (0.060) 2.000 (0.100) 1.000 (0.120) 0.250 (0.200)
"""

CASE = """\
[water]
depth = inf
[run]
resolution = "coarse"
duration = 1.0
[output]
paraview = false
[[body]]
name = "ball"
shape = { kind = "sphere", radius = 2 }
position = [0, 0, -25]
[wave]
second_order = false
"""


def saved(folder, content, name="sea.txt"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def checked(folder, capsys, kind, file, keys=""):
    """The exit status of `weakscat check --json`, its figures of the wave, and its messages."""
    case = saved(folder, f"{CASE}kind = '{kind}'\nfile = '{file}'\n{keys}", "case.toml")
    status = main(["check", str(case), "--json"])
    out, messages = capsys.readouterr()
    return status, json.loads(out)["wave"] if out else None, messages
