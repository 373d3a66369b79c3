import re
import subprocess

import pytest

import factbase
from tests.support import POEM, ROOT


@pytest.mark.parametrize("file", sorted(ROOT.glob("tests/rules/*.plt")), ids=lambda path: path.stem)
def test_plunit_file_passes_in_plain_swipl(file, tmp_path):
    """Each runs in a folder that holds the sample poem as poem.pl."""
    factbase.load(*POEM).save(tmp_path / "poem.pl")
    flags = ["-f", "none", "--on-error=status", "--on-warning=status"]
    done = subprocess.run(
        ["swipl", *flags, "-g", "run_tests", "-t", "halt", file],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"tests?( \(.*\))? passed", done.stdout + done.stderr)
