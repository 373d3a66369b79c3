"""The compiled copy of the rules is never needed and never stale."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from factbase.engine import compiled, find_prolog, locate
from factbase.engine.locate import rules_folder

RULES = ":- module(greeting, [greet/0]).\ngreet :- write({}).\n"


@pytest.fixture
def sources(tmp_path, monkeypatch):
    folder = tmp_path / "rules"
    (folder / "bridge").mkdir(parents=True)
    shutil.copy(rules_folder() / "bridge/compiling.pl", folder / "bridge")
    (folder / "greeting.pl").write_text(RULES.format("hello"))
    monkeypatch.setattr(compiled, "_FOLDER", tmp_path / "copies")
    return folder


def chosen(sources):
    return compiled.fastest_rules(sources, find_prolog())


def greeting(folder):
    command = [
        find_prolog().program,
        "-f",
        "none",
        "-g",
        "use_module(greeting), greet",
        "-t",
        "halt",
    ]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_our_rules_all_compile(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_FOLDER", tmp_path)
    copy = chosen(rules_folder())
    assert copy.parent == tmp_path
    left = [path.name for path in copy.rglob("*.pl") if not path.with_suffix(".qlf").exists()]
    assert left == ["compiling.pl"]


def test_edited_rules_are_compiled_anew_and_old_copies_go(sources, tmp_path):
    for word in ("a", "bb", "ccc", "dddd", "eeeee", "ffffff"):
        (sources / "greeting.pl").write_text(RULES.format(word))
        assert (copy := chosen(sources)) != sources
        assert greeting(copy) == word
    assert len(list((tmp_path / "copies").iterdir())) == 4


def test_damaged_copy_is_not_loaded_and_is_made_anew(sources):
    file = chosen(sources) / "greeting.qlf"
    file.write_bytes(file.read_bytes()[:40])
    assert chosen(sources) == sources
    assert greeting(chosen(sources)) == "hello"
    assert file.stat().st_size > 40


def test_rules_with_an_error_are_loaded_from_their_sources(sources, tmp_path):
    (sources / "greeting.pl").write_text(RULES.format("("))
    assert chosen(sources) == chosen(sources) == sources
    assert len(list((tmp_path / "copies").iterdir())) == 1


def test_sources_serve_where_nothing_can_be_written(sources, tmp_path):
    (tmp_path / "copies").write_text("A file stands where the folder would.")
    assert chosen(sources) == sources


def test_several_may_compile_at_once(sources, tmp_path):
    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(greeting, pool.map(chosen, [sources] * 6))) == {"hello"}
    assert [chosen(sources)] == list((tmp_path / "copies").iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")
@pytest.mark.parametrize(("home", "times"), [(".", 2), ("elsewhere", 3)])
def test_swipl_is_asked_again_when_it_changes_or_is_a_launcher(tmp_path, monkeypatch, home, times):
    monkeypatch.setattr(locate, "_REMEMBERED", tmp_path / "remembered")
    program, log = tmp_path / "swipl", tmp_path / "log"

    def install(version):
        lines = f'PLBASE="{tmp_path / home}";\nPLVERSION="{version}";'
        program.write_text(f"#!/bin/sh\necho asked >> '{log}'\necho '{lines}'\n")
        program.chmod(0o700)

    install(90004)
    versions = [locate._settings(str(program))["PLVERSION"] for _ in range(2)]
    install(100000)
    assert [*versions, locate._settings(str(program))["PLVERSION"]] == ["90004", "90004", "100000"]
    assert log.read_text().count("asked") == times


def test_prolog_starts_from_the_saved_state(tmp_path):
    # This process may have started from the sources, while another was still compiling them.
    program = (
        "import sys, pathlib, factbase, factbase.engine.compiled as compiled\n"
        "compiled._FOLDER = pathlib.Path(sys.argv[1])\n"
        "base = factbase.load(factbase.XML('<t/>'))\n"
        "print(base.query('current_prolog_flag(resource_database, File)')[0]['File'])"
    )
    started_from = subprocess.check_output([sys.executable, "-c", program, tmp_path], text=True)
    assert [Path(started_from.strip())] == list(tmp_path.glob("*/state"))


def test_damaged_state_is_not_started_from(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_FOLDER", tmp_path)
    state = compiled.saved_state(chosen(rules_folder()))
    state.write_bytes(state.read_bytes()[:-9])
    assert compiled.saved_state(chosen(rules_folder())) is None


def test_state_that_prolog_cannot_start_from_is_not_kept(sources):
    with (sources / "bridge/compiling.pl").open("a") as rules:
        rules.write(
            ":- abolish(save_state/0).\n"
            ":- assertz((save_state :- open(state, write, Out), write(Out, junk), close(Out))).\n"
        )
    assert chosen(sources) != sources
    assert compiled.saved_state(chosen(sources)) is None


def test_state_under_a_name_that_some_locale_cannot_spell_is_not_used(write):
    assert compiled.saved_state(write("Jos\u00e9/state", "").parent) is None


def test_rules_that_give_no_state_are_still_compiled(sources):
    assert chosen(sources) != sources
    assert compiled.saved_state(chosen(sources)) is None
