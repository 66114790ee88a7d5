"""Capytaine can be used where nothing can be written in the user's home."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = """
from weakscat.linear.coefficients.green import capytaine_module
capytaine_module()
from capytaine.tools.cache_on_disk import cache_directory
print(cache_directory())
"""


@pytest.mark.parametrize("is_writable", [False, True])
def test_capytaine_has_a_cache(tmp_path, is_writable):
    home = tmp_path / "home"
    home.mkdir() if is_writable else home.touch()  # not even root can make a folder in a file
    settings = {key: value for key, value in os.environ.items() if "CACHE_" not in key}
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, env=settings | {"HOME": home}, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    cache = Path(done.stdout.strip())
    assert cache.is_relative_to(home) == cache.exists() == is_writable
