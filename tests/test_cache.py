"""The cache is never needed and never wrong."""

import os
import shutil
import stat
import subprocess
import sys
import warnings
from dataclasses import fields, replace
from operator import methodcaller
from pathlib import Path

import pytest

import factbase
from factbase.api.loader import Loader
from factbase.read import cache, documents
from factbase.read.cache import cached, entry
from factbase.support.options import ReadOptions
from tests.support import SAMPLES, needs_data, needs_posix, real_cases, run, run_process

CATS = "element(w, W), text(W, cat)"


def words(count=1000, word="cat"):
    return f"<t>{f'<w>{word}</w> ' * count}</t>"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FACTBASE_CACHE", str(tmp_path / "kept"))
    return tmp_path / "kept"


@pytest.fixture
def readings(monkeypatch):
    """Gains an item each time that files are really read."""
    calls, real = [], documents.read_documents
    monkeypatch.setattr(documents, "read_documents", lambda *a: calls.append(a) or real(*a))
    return calls


def cats(*paths, **options):
    with factbase.load(*paths, **options) as base:
        return base.count(CATS)


def test_files_are_read_once(write, readings):
    path = write("a.xml", words())
    assert [cats(path), cats(path), len(readings)] == [1000, 1000, 1]


def test_no_cache_neither_writes_nor_reads(write, folder, readings):
    path = write("a.xml", words())
    assert run("query", path, "-g", CATS, "--count", "--no-cache").stdout == "1000\n"
    assert not folder.exists()
    assert [cats(path), cats(path, cache=False), len(readings)] == [1000, 1000, 3]


def test_small_input_bypasses_it(write, folder):
    assert cats(write("a.xml", words(10))) == 10
    assert not folder.exists()


def test_edit_that_keeps_size_and_date_is_seen(write):
    path = write("a.xml", words())
    before = path.stat()
    assert cats(path) == 1000
    path.write_text(words().replace("cat", "dog", 1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert cats(path) == 999
    assert factbase.cache_info().entries == 1


def test_included_file_is_followed_as_it_comes_changes_and_goes(write):
    include = '<include xmlns="http://www.w3.org/2001/XInclude" href="b.xml"><fallback/></include>'
    path = write("a.xml", words().replace("</t>", f"{include}</t>"))
    assert cats(path) == 1000
    write("b.xml", "<w>cat</w>")
    assert cats(path) == 1001
    other = write("b.xml", "<w>dog</w>")
    assert cats(path) == 1000
    write("b.xml", "<w>cat</w>")
    assert cats(path) == 1001
    other.unlink()
    assert cats(path) == 1000


def test_changed_dtd_is_seen(write):
    path = write("a.xml", '<!DOCTYPE t SYSTEM "a.dtd">' + words(word="&pet;"))
    for pet, count in (("cat", 1000), ("dog", 0)):
        write("a.dtd", f'<!ENTITY pet "{pet}">')
        assert cats(path) == count


def test_changed_primary_text_is_seen(write):
    path = write("a.xml", words())
    for space in (" ", "\n"):
        text = write("a.txt", f"cat{space}" * 1000)
        assert factbase.load(path, text=text).text == f"cat{space}" * 1000


def test_file_that_joins_a_folder_is_seen(write):
    path = write("work/a.xml", words()).parent
    assert cats(path) == 1000
    write("work/b.xml", words())
    assert cats(path) == 2000


def test_changed_rules_are_run_on_the_same_entry(write, readings):
    path = write("a.xml", words())
    cats(path)
    for name in ("x", "y"):
        rules = write("r.pl", f"derived(more, {name}, W, []) :- element(w, W).")
        assert factbase.load(path, rules=rules).count(f"element(more, {name}, E)") == 1000
    assert len(readings) == 1


def test_file_that_a_reader_opens_in_any_way_is_followed(write, monkeypatch):
    monkeypatch.setattr(cache, "SMALL", 0)
    home = write("own/one", "1").parent

    def read():
        return [path.read_text() for path in sorted(home.glob("*"))]

    assert cached([], "", read) == cached([], "", pytest.fail) == ["1"]
    write("own/one", "2")
    assert cached([], "", read) == ["2"]
    write("own/two", "3")
    assert cached([], "", read) == ["2", "3"]


@pytest.mark.parametrize("field", fields(ReadOptions), ids=lambda field: field.name)
def test_every_reading_option_has_entries_of_its_own(field, monkeypatch):
    monkeypatch.setattr(cache, "SMALL", 0)
    usual = ReadOptions()
    other = replace(usual)
    object.__setattr__(other, field.name, "other")
    assert [cached([], usual, lambda: 1), cached([], other, lambda: 2)] == [1, 2]


def test_other_code_reads_anew(write, readings, monkeypatch):
    cats(path := write("a.xml", words()))
    monkeypatch.setattr(entry, "_code", lambda: "later")
    assert [cats(path), len(readings)] == [1000, 2]


def test_same_name_in_another_folder_is_another_file(write, monkeypatch):
    for name in ("one", "two"):
        write(f"{name}/b.xml", words())
        monkeypatch.chdir(write(f"{name}/a.xml", words()).parent)
        assert factbase.load("a.xml", "b.xml").documents == [name]


def test_warnings_are_given_again(write, readings):
    arguments = ("query", write("a.xml", words()), "--skip", "note", "-g", CATS, "--count")
    first, second = run(*arguments), run(*arguments)
    assert "note" in first.stderr
    assert (second.stderr, len(readings)) == (first.stderr, 1)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: b"00000000",
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b"cat", b"dog"),
        lambda data: data.replace(b'"body"', b'"lady"'),
        lambda data: data[:-1] + bytes([data[-1] ^ 1]),
        lambda data: bytes(len(data)),
    ],
)
def test_damaged_entry_is_made_anew(damage, write, folder, readings):
    cats(path := write("a.xml", words()))
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [cats(path), cats(path), len(readings)] == [1000, 1000, 2]


def test_entry_under_the_name_of_another_is_not_used(write, folder):
    cats(first := write("a.xml", words()))
    (file,) = folder.iterdir()
    cats(write("b.xml", words(2000)))
    shutil.copy(next(other for other in folder.iterdir() if other != file), file)
    assert cats(first) == 1000


def test_base_outlives_its_entry(write):
    cats(path := write("a.xml", words()))
    with factbase.load(path) as base:
        factbase.clear_cache()
        path.unlink()
        assert base.count(CATS) == 1000


@needs_posix
def test_process_killed_while_writing_leaves_no_entry(write, folder):
    path = write("a.xml", words())
    # Past this limit on the size of a file, the system kills the process in mid-write.
    script = (
        "import resource, signal, sys, factbase; sys.dont_write_bytecode = True;"
        "signal.signal(signal.SIGXFSZ, signal.SIG_DFL);"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0));"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)); factbase.load(sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, path]).returncode < 0
    (draft,) = folder.iterdir()
    assert (draft.stat().st_size, factbase.cache_info().entries) == (5000, 0)
    os.utime(draft, (0, 0))
    assert cats(path) == 1000
    assert [file.suffix for file in folder.iterdir()] == [".entry"]


@needs_posix
def test_full_disk_only_costs_time(write, folder):
    import resource

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    arguments = ("query", write("a.xml", words()), "-g", CATS, "--count")
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    result = run_process(*arguments, preexec_fn=little_room, env=environment)
    assert (result.stdout, result.stderr, list(folder.iterdir())) == ("1000\n", "", [])


def test_two_writers_at_once_leave_one_whole_entry(write, folder, readings):
    path = write("a.xml", words())
    script = (
        "import sys, factbase; from factbase.read.cache import folder\n"
        "folder.opened = lambda key: open('')\n"
        "factbase.load(sys.argv[1]); print(flush=True); input()\n"
        "for _ in range(20): assert factbase.load(sys.argv[1]).text.count('cat') == 1000"
    )
    command, pipe = [sys.executable, "-c", script, path], subprocess.PIPE
    writers = [subprocess.Popen(command, stdin=pipe, stdout=pipe) for _ in range(2)]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
        writer.stdin.close()
    for writer in writers:
        writer.stdout.close()
    assert [writer.wait(60) for writer in writers] == [0, 0]
    assert [cats(path), len(readings), len(list(folder.iterdir()))] == [1000, 0, 1]


def test_read_only_folder_is_read_and_not_written(write, folder, readings, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    cats(old := write("a.xml", words()))
    new = write("b.xml", words(2000))
    folder.chmod(0o500)
    if os.access(folder, os.W_OK):
        # No folder is read-only to root, and Windows ignores the mode.
        monkeypatch.setattr(os, "open", refuse)
        monkeypatch.setattr(os, "utime", refuse)
    assert [cats(old), cats(new), cats(new), len(readings)] == [1000, 2000, 2000, 3]
    folder.chmod(0o700)


def test_folder_that_cannot_be_made_only_costs_time(write, monkeypatch):
    path = write("a.xml", words())
    monkeypatch.setenv("FACTBASE_CACHE", str(path / "below"))
    assert cats(path) == 1000
    assert run("cache").exit_code == 0


@needs_posix
def test_it_is_private(write, folder, readings, monkeypatch):
    cats(path := write("a.xml", words()))
    assert [stat.S_IMODE(p.stat().st_mode) for p in (folder, *folder.iterdir())] == [0o700, 0o600]
    monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    assert [cats(path), len(readings)] == [1000, 2]


@needs_posix
def test_pipe_is_not_kept(folder):
    result = run_process("query", "/dev/stdin", "-g", CATS, "--count", input=words())
    assert (result.stdout, folder.exists()) == ("1000\n", False)


def test_what_was_used_longest_ago_is_dropped(write, folder, readings, monkeypatch):
    monkeypatch.setenv("FACTBASE_CACHE_MB", "1")
    # An entry holds this text twice, so two of them fit.
    a, b, c = (write(f"{name}.xml", words(1, "x" * 200_000)) for name in "abc")
    for path in (a, b, a, c):
        factbase.load(path)
        for file in folder.iterdir():
            os.utime(file, (file.stat().st_mtime - 10,) * 2)
    assert factbase.cache_info().size <= 1_000_000
    readings.clear()
    factbase.load(a), factbase.load(c)
    assert not readings
    factbase.load(b)
    assert readings


def test_command_shows_and_clears_only_its_own_files(write, folder, monkeypatch):
    other = write("kept/thesis.entry", "mine")
    cats(write("a.xml", words()))
    assert f"folder   {folder}\nentries  1\n" in run("cache").stdout
    assert "entries  0\nsize     0.0 MB of 4,000 MB" in run("cache", "--clear").stdout
    assert list(folder.iterdir()) == [other]
    monkeypatch.setenv("FACTBASE_CACHE_MB", "2 GB")
    assert "whole number of megabytes" in run("cache").stderr


def test_corpus_workers_fill_it_and_only_changed_documents_are_read(write, readings):
    for name in "abc":
        corpus = write(f"corpus/{name}/w.xml", words()).parents[1]
    assert factbase.corpus(corpus, jobs=2).count(CATS) == 3000
    write("corpus/b/w.xml", words(1001))
    assert [factbase.corpus(corpus, jobs=1).count(CATS), len(readings)] == [3001, 1]
    rows = factbase.corpus(corpus, jobs=2).query(CATS)
    assert (rows[-1]["W"].document, rows[-1]["W"].path) == ("c", [1, 1000])


@pytest.fixture
def pets(write, tmp_path):
    """A corpus in which only the last document has what the goals ask for."""
    last = (
        '<w n="a b">cat</w> <w>e\u0301</w> <w part="I">big</w> x <w part="F">fox</w> un<w>hen</w>'
    )
    for name, own in zip("abcde", [*["<w n='1'>dog</w>"] * 4, last], strict=True):
        write(f"pets/{name}.xml", words(word="dog").replace("</t>", f"{own}</t>"))
    return factbase.corpus(tmp_path / "pets", jobs=1, raise_=True)


@pytest.mark.parametrize(
    "goal",
    [CATS, "attribute(W, n, 'a b')", "text(W, '\u00e9')", "text(W, 'big fox')", "text(W, hen)"],
)
def test_documents_that_lack_a_value_are_passed_over(goal, pets, monkeypatch):
    assert pets.count(goal) == 1
    opened, real = [], Loader.open
    monkeypatch.setattr(Loader, "open", lambda *a: opened.append(a[1][0].name) or real(*a))
    assert [row["document"] for row in pets.query(goal)] == ["e"]
    assert opened == ["a", "b", "e"]


@pytest.mark.parametrize(
    ("ask", "rules"),
    [
        (methodcaller("query", "found(W)"), "found(W) :- says(W, cat).\nsays(W, T) :- text(W, T)."),
        (methodcaller("query", "word(W), text(W, cat)"), "word(W) :- element(w, W)."),
        (methodcaller("search", cql='"dog" "cat"'), ""),
        (methodcaller("search", cql='[n="a b" & word="c.t"]+', goal="within(Hit, _)"), ""),
    ],
)
def test_rules_and_patterns_pass_over_documents_too(ask, rules, pets, write, monkeypatch):
    corpus = factbase.corpus(pets._folder, jobs=1, rules=write("r.pl", rules))
    corpus.count("true")
    opened, real = [], Loader.open
    monkeypatch.setattr(Loader, "open", lambda *a: opened.append(a[1][0].name) or real(*a))
    assert {row["document"] for row in ask(corpus)} == {"e"}
    assert opened == ["a", "b", "e"]


@pytest.mark.parametrize(
    ("cql", "word"),
    [
        *(('"CAT"%c', "cat"), ('"c.t"', "cat"), ('"cat"? "hen"', "hen"), ('"cat"|"hen"', "hen")),
        *(('[word!="cat" & word="h.n"]', "hen"), ('[word="cat" | word="hen"]', "hen")),
        *(('"cafe"%d', "caf\u00e9"), ('"Kiel"', "\u212aiel"), ('"\u03bb\u03cc"', "\u03bb\u1f79")),
    ],
)
def test_pattern_passes_over_no_document_with_a_hit(cql, word, write, tmp_path):
    for name, own in zip("abcd", ("dog", "dog", "dog", word), strict=True):
        write(f"c/{name}.xml", words(word="dog").replace("</t>", f" <w>{own}</w></t>"))
    corpus = factbase.corpus(tmp_path / "c", jobs=1)
    corpus.count("true")
    assert [row["hit"] for row in corpus.search(cql=cql)] == [word]


def test_document_that_gains_the_value_is_no_longer_passed_over(pets, write):
    assert pets.count(CATS) == 1
    write("pets/d.xml", words())
    assert pets.count(CATS) == 1001


def test_damaged_text_of_an_entry_passes_over_nothing(pets, folder):
    pets.count(CATS)
    for file in folder.iterdir():
        file.write_bytes(file.read_bytes().replace(b"cat", b"rat", 1))
    assert pets.count(CATS) == 1


@pytest.mark.parametrize(
    ("goal", "rules", "count"),
    [
        (r"\+ text(_, cat)", "", 4),
        ("text(_, cat) ; true", "", 5),
        ("aggregate_all(count, text(_, cat), N)", "", 5),
        ("text(_, cat)", "text(E, _) :- document(E, D), D @> b.", 3),
        ("has(cat)", "has(T) :- text(_, T).\nhas(_) :- document(_, c).", 2),
        ("has(cat)", "has(T) :- \\+ text(_, T).", 4),
        ("attribute(_, is, pet)", "derived(x, e, T, [is=pet]) :- element(t, T).", 5),
    ],
)
def test_value_that_a_goal_can_do_without_passes_over_nothing(goal, rules, count, pets, write):
    pets.count("true")
    options = {"rules": write("r.pl", rules)} if rules else {}
    with warnings.catch_warnings(action="ignore"):
        assert factbase.corpus(pets._folder, jobs=1, raise_=True, **options).count(goal) == count


def test_list_of_documents_follows_the_folder(write, monkeypatch):
    monkeypatch.setattr(cache, "SMALL", 0)
    corpus = write("corpus/a/w.xml", words(1)).parents[1]
    write("corpus/b/notes.txt", "")
    with pytest.warns(factbase.FactbaseWarning, match="passed over"):
        factbase.corpus(corpus)
    with pytest.warns(factbase.FactbaseWarning, match="passed over"):
        assert factbase.corpus(corpus).documents == ["a"]
    write("corpus/b/w.xml", words(1))
    write("corpus/c.xml", words(1))
    assert factbase.corpus(corpus).documents == ["a", "b", "c"]


def contents(path, cache):
    """Return every field of every layer, with its type, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found, read = Loader.of(cache=cache).read([path])
    own = [
        (field.name, type(value), value)
        for document in found
        for record in (document, *document.layers)
        for field in fields(record)
        for value in [getattr(record, field.name)]
        if field.name != "layers"
    ]
    return own, read, [str(warning.message) for warning in caught]


def test_every_sample_comes_back_as_it_was_read(readings, monkeypatch):
    monkeypatch.setattr(cache, "SMALL", 0)
    tried = 0
    for path in map(Path, sorted(SAMPLES.rglob("*"))):
        try:
            expected = contents(path, cache=False)
        except factbase.InputError:
            continue
        readings.clear()
        assert contents(path, cache=True) == contents(path, cache=True) == expected, path
        assert len(readings) == 1, f"{path} is not kept"
        tried += 1
    assert tried > 50


CASES = real_cases()
if not os.environ.get("FACTBASE_EVERY_CASE"):
    # All of them take half a minute, so one stands for each folder of real files.
    CASES = list({case["args"][0].split("/")[0]: case for case in reversed(CASES)}.values())


@needs_data
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["args"][0])
def test_real_case_is_the_same_with_an_empty_cache_a_full_one_and_none(case, monkeypatch):
    monkeypatch.setattr(cache, "SMALL", 0)
    monkeypatch.chdir(case["folder"])
    one_job = ("--jobs", 1) if "--corpus" in case["args"] else ()
    command = ("query", *case["args"], *one_job, "-g", case["goal"], "--format", "jsonl")
    results = [run(*command), run(*command), run(*command, "--no-cache")]
    assert factbase.cache_info().entries
    assert len({(result.exit_code, result.stdout, result.stderr) for result in results}) == 1
