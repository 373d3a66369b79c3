import os
import subprocess
import sys
import zipfile

from tests.support import POEM, ROOT


def test_wheel_works_outside_the_checkout_with_its_rules_inside(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site é's"
    zipfile.ZipFile(wheel).extractall(site)

    def command(*arguments):
        return subprocess.check_output(
            [sys.executable, "-m", "factbase", *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(site)},
            encoding="utf-8",
        )

    assert (site / "factbase/py.typed").exists()
    assert str(site / "factbase/rules") in command("doctor")
    goal = "element(l, L), element(s, S), overlaps(L, S)"
    assert command("query", *POEM, "-g", goal, "--count") == "3\n"
    assert "</html>" in command("view", *POEM)
