"""Finds SWI-Prolog without starting it, since a bad start aborts the process."""

import json
import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from factbase.support.errors import EngineError

FLAGS = ("-q", "--no-signals", "--no-tty", "--no-packs", "-f", "none", "-F", "none")
"""No init file and no add-ons, so that answers do not depend on the user's own Prolog set-up."""
_REMEMBERED = Path(__file__).with_name("__pycache__") / "installation.json"
"""It names a library to load, so it is kept with code, and never in the cache."""
_OLDEST = 90000
_MAC_APPS = ("swipl-win.app", "SWI-Prolog.app")
"""Its name from version 10.1.8, and before."""
_INSTALLERS = {
    "debian": "sudo apt-get install swi-prolog-nox",
    "ubuntu": "sudo apt-get install swi-prolog-nox",
    "fedora": "sudo dnf install pl",
    "arch": "sudo pacman -S swi-prolog",
    "suse": "sudo zypper install swipl",
}


class Installation(NamedTuple):
    """The SWI-Prolog that factbase uses."""

    version: str
    library: Path
    home: Path
    program: str | None = None
    """Its `swipl`, unless the environment names a part of what may be another installation."""


def find_prolog() -> Installation:
    """Return the installation of `swipl`, or the one that the environment names."""
    home, library = os.environ.get("SWI_HOME_DIR"), os.environ.get("LIBSWIPL_PATH")
    if home and not any(Path(home).glob("boot*.prc")):
        raise EngineError(
            f"SWI_HOME_DIR is {home}, which is not the home of SWI-Prolog. Unset or correct it."
        )
    if library and not Path(library).is_file():
        raise EngineError(f"LIBSWIPL_PATH is {library}, which is no file. Unset or correct it.")
    if home and library:
        return Installation("(named by LIBSWIPL_PATH)", Path(library), Path(home))
    settings = _settings(program := _program())
    number = int(settings.get("PLVERSION", 0))
    version = f"{number // 10000}.{number // 100 % 100}.{number % 100}"
    if number < _OLDEST:
        raise EngineError(f"SWI-Prolog {version} is too old: 9.0 or later is needed. {_advice()}")
    found = Path(library) if library else _shared_library(settings)
    own = None if home or library else program
    return Installation(version, found, Path(home or settings["PLBASE"]), own)


def rules_folder() -> Path:
    """Return the folder of our Prolog modules: in the package, or beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "rules" if (package / "rules").is_dir() else package.parent / "rules"


def _program() -> str:
    program = shutil.which("swipl") or shutil.which("swipl", path=os.pathsep.join(_usual_folders()))
    if program is None:
        raise EngineError(f"SWI-Prolog was not found, on the PATH or elsewhere. {_advice()}")
    return program


def _settings(program: str) -> dict[str, str]:
    """Return what a `swipl` says of itself. Asking it takes as long as starting it."""
    real = Path(program).resolve()
    stamp: list[object] = []
    with suppress(OSError, ValueError, TypeError):
        status = real.stat()
        stamp = [str(real), status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        stamp += map(os.environ.get, ("SWI_HOME_DIR", "SWIPL"))
        stamped, remembered = json.loads(_REMEMBERED.read_bytes())
        if stamped == stamp:
            return dict(remembered)
    settings = _asked(program)
    # One that lies outside its home may be a launcher, which can start another version tomorrow.
    if stamp and "PLBASE" in settings and Path(settings["PLBASE"]).resolve() in real.parents:
        with suppress(OSError):
            _REMEMBERED.write_text(json.dumps([stamp, settings]))
    return settings


def _asked(program: str) -> dict[str, str]:
    import subprocess

    try:
        dump = subprocess.run(
            [program, "--dump-runtime-variables"], capture_output=True, check=True, timeout=30
        )
    except (OSError, subprocess.SubprocessError):
        raise EngineError(f"SWI-Prolog at {program} does not run. {_advice()}") from None
    return dict(re.findall(r'^(\w+)="(.*)";', os.fsdecode(dump.stdout), re.MULTILINE))


def _usual_folders() -> list[str]:
    """Return where the installers put `swipl`. They leave the PATH alone."""
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            with suppress(OSError), winreg.OpenKey(hive, r"Software\SWI\Prolog") as key:
                folders.append(Path(winreg.QueryValueEx(key, "home")[0], "bin"))
        folders.append(Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "swipl/bin"))
    elif sys.platform == "darwin":
        for folder in (Path("/Applications"), Path.home() / "Applications"):
            folders += (folder / app / "Contents/MacOS" for app in _MAC_APPS)
        # A notebook that is started from the Dock does not have Homebrew on its PATH.
        folders += (Path("/opt/homebrew/bin"), Path("/usr/local/bin"))
    return list(map(str, folders))


def _shared_library(settings: dict[str, str]) -> Path:
    home = Path(settings["PLBASE"])
    apps = [above / "Frameworks" for above in home.parents if above.name == "Contents"]
    folders = [Path(settings.get("PLLIBDIR", "")), home / "bin", *apps]
    nearby = [path for folder in folders for path in sorted(folder.glob("libswipl*"))]
    for path in [Path(settings.get("PLLIBSWIPL", "")), *nearby]:
        if path.is_file() and path.suffix not in (".a", ".lib", ".def"):
            return path
    raise EngineError(f"SWI-Prolog in {settings['PLBASE']} has no shared library. {_advice()}")


def _advice() -> str:
    import platform

    command = {"darwin": "brew install swi-prolog", "win32": "winget install SWI-Prolog.SWI-Prolog"}
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    families = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    known = [_INSTALLERS[family] for family in families if family in _INSTALLERS]
    if install := command.get(sys.platform) or next(iter(known), None):
        return f"Install it with: {install}"
    return "Install it from https://www.swi-prolog.org/download/stable"
