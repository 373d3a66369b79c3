import csv
import io
import json
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from lxml import etree

import factbase
from tests.support import DATA, SAMPLES, canonical, needs_data, real_cases, run

CORPUS = SAMPLES / "corpus"
CROSSING = "element(l, L), element(s, S), overlaps(L, S)"
ROWS = [("frost", "1"), ("harbour", "1"), ("harbour", "2"), ("harbour", "2")]
"""The lines that a sentence crosses, as read from the samples."""

SERIAL = ("--jobs", 1)


def ask(folder, goal, *options):
    return run("query", "--corpus", folder, "-g", goal, "--format", "jsonl", *options)


def rows_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def lines_of(result):
    return [(row["document"], row["L"]["attributes"]["n"]) for row in rows_of(result)]


def check_gum_sums(*options):
    """Ask all goals of the known cases in one run, which reads the corpus only once."""
    sums = Counter()
    for case in real_cases():
        if case["args"][0].startswith("gum/"):
            sums[case["goal"]] += case["count"]
    goal = " ; ".join(f"Q = {number}, {text}" for number, text in enumerate(sums))
    result = run("query", "--corpus", DATA / "gum", "-g", goal, "--format", "csv", *options)
    assert (result.exit_code, result.stderr) == (0, "")
    found = Counter(row["Q"] for row in csv.DictReader(io.StringIO(result.stdout.lstrip("\ufeff"))))
    assert [found[str(number)] for number in range(7)] == list(sums.values())


def trap(action, document="harbour"):
    """Return a goal that first runs `action` in one document. `_Pid` is its own process."""
    return (
        f"(document(_, {document}) -> current_prolog_flag(pid, _Pid), ({action}) ; true), "
        + CROSSING
    )


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(CORPUS, tmp_path / "corpus")


@pytest.fixture
def spoilt(copy):
    (copy / "gale.xml").write_text("<poem>\n<l>Wind</poem>")
    return copy


@needs_data
@pytest.mark.parametrize("mode", ["--jobs 1", "--jobs 2", "--jobs 1 --together"])
def test_gum_gives_the_sum_of_its_documents_counts(mode):
    check_gum_sums(*mode.split())


def test_rows_keep_their_order_when_the_first_document_is_slowest():
    result = ask(CORPUS, trap("sleep(0.5)", "frost"), "--jobs", 2)
    assert (lines_of(result), result.stderr) == (ROWS, "")


@pytest.mark.parametrize(
    ("options", "printed"), [((), "4\n"), (("--limit", 3), "3\n"), (("--limit", 0), "0\n")]
)
def test_count_is_the_sum_up_to_the_limit(options, printed):
    assert ask(CORPUS, CROSSING, "--count", *SERIAL, *options).stdout == printed


def test_limit_counts_across_documents_and_later_ones_are_not_read(copy):
    (copy / "zero.xml").write_text("<broken>")
    result = ask(copy, CROSSING, "--limit", 2, *SERIAL)
    assert (lines_of(result), result.exit_code) == (ROWS[:2], 0)


def test_a_goal_without_variables_lists_the_documents_where_it_holds():
    assert rows_of(ask(CORPUS, "attribute(_, lemma, gull)", *SERIAL)) == [{"document": "harbour"}]


def test_a_long_stream_has_one_heading_and_room_for_late_names(write):
    names = [f"d{number:02}" for number in range(25)] + ["the-last-has-a-long-name"]
    (folder,) = {write(f"many/{name}.xml", "<l>x</l>").parent for name in names}
    table = run("query", "--corpus", folder, "-g", "element(N, _)", *SERIAL).stdout.splitlines()
    assert [line.split() for line in table[2:]] == [[name, "l"] for name in names]
    assert table[0].split() == ["document", "N"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_document_is_named_and_the_rest_go_on(spoilt, jobs):
    result = ask(spoilt, CROSSING, "--jobs", jobs)
    assert (lines_of(result), result.exit_code) == (ROWS, 2)
    assert f"Error: gale: {spoilt / 'gale.xml'}:2" in result.stderr
    assert result.stderr.endswith("1 of 4 documents failed: gale.\n")


def test_together_also_goes_on_past_a_bad_document(spoilt):
    result = ask(spoilt, CROSSING, "--together", "--count", *SERIAL)
    assert (result.stdout, result.exit_code) == ("4\n", 2)


def test_a_time_limit_costs_only_the_slow_document():
    result = ask(CORPUS, trap("repeat, fail", "frost"), "--timeout", 1, *SERIAL)
    assert (lines_of(result), result.exit_code) == (ROWS[1:], 2)
    assert "Error: frost: The goal was stopped" in result.stderr


@pytest.mark.parametrize("goal", ["element(l, L", "elemnt(l, L)", "a :- b"])
def test_a_mistake_in_the_goal_is_one_error_and_no_documents_fault(goal):
    result = ask(CORPUS, goal, "--count", *SERIAL)
    assert (result.exit_code, result.stdout, result.stderr.count("Error")) == (2, "", 1)
    assert result.stderr.startswith("Error: goal")


def test_a_worker_killed_once_loses_and_repeats_no_row(tmp_path):
    mark = tmp_path / "killed"
    once = f"exists_directory('{mark}') -> true ; make_directory('{mark}'), process_kill(_Pid, 9)"
    result = ask(CORPUS, trap(once), "--jobs", 2)
    assert mark.exists()
    assert (lines_of(result), result.exit_code, result.stderr) == (ROWS, 0, "")


def test_a_document_that_always_kills_its_worker_is_named():
    result = ask(CORPUS, trap("process_kill(_Pid, 9)", "frost"), "--jobs", 2)
    assert (lines_of(result), result.exit_code) == (ROWS[1:], 2)
    assert "Error: frost: its worker process was killed by signal 9" in result.stderr


def test_a_rule_that_prints_or_reads_does_not_disturb_a_worker():
    assert lines_of(ask(CORPUS, trap("writeln(noise), get_char(_)"), "--jobs", 2)) == ROWS


def test_only_a_name_that_no_document_has_gets_a_warning():
    goal = "element(w, W) ; element(syntax, _, W) ; element(lg, W)"
    result = ask(CORPUS, goal, "--count", *SERIAL)
    assert result.stderr.count("Warning") == 1
    assert "no layer has an element 'lg'" in result.stderr


def test_a_slip_in_the_goal_is_told_once_and_names_no_document():
    with pytest.warns(factbase.FactbaseWarning) as caught:
        factbase.corpus(CORPUS, jobs=1).count("attribute(L, n, 01)")
    assert [str(found.message)[:22] for found in caught] == ["goal: 01 is the number"]


def test_subfolders_and_loose_files_are_documents_and_companions_are_not(copy, write):
    factbase.load(copy / "frost").save(copy / "saved.pl")
    for name in ("README.md", ".hidden/a.xml", "frost.xml", "scans/1.png", "page.docx"):
        write(f"corpus/{name}", "<a/>")
    write("corpus/rules.pl", "colour(red).")
    with pytest.warns(factbase.FactbaseWarning, match="passed over.*: page.docx, scans.$"):
        documents = factbase.corpus(copy).documents
    assert documents == ["frost", "frost.xml", "harbour", "note", "saved"]


def test_rules_and_reading_options_apply_to_each_document(copy, write):
    rules = write("r.pl", "derived(d, x, L, []) :- element(l, L), attribute(L, n, 1).")
    (copy / "note.xml").unlink()
    (copy / "frost/plain.txt").write_text("  The frost came late. It took the last two pears.")
    text = "".join(etree.parse(copy / "harbour/verse.xml").getroot().itertext())
    (copy / "harbour/plain.txt").write_text(text)
    result = ask(copy, "element(d, x, X)", "--rules", rules, "--text", "plain.txt", *SERIAL)
    starts = [(row["document"], row["X"]["start"]) for row in rows_of(result)]
    assert starts == [("frost", 2), ("harbour", text.index("The"))]


def test_together_answers_a_question_across_documents():
    goal = (
        "attribute(_A, lemma, W), attribute(_B, lemma, W), document(_A, D), document(_B, E), D @< E"
    )
    result = ask(CORPUS, goal, "--together", "--jobs", 2)
    assert rows_of(result) == [{"W": "pear", "D": "frost", "E": "harbour"}]


def test_together_reads_files_that_name_each_other_only_once():
    with factbase.corpus(SAMPLES / "lk", jobs=1).together() as base:
        assert sorted(base.documents) == ["review", "voyage"]


def test_relations_are_counted_in_each_document():
    result = run("relations", "--corpus", CORPUS, "--format", "jsonl", *SERIAL)
    crossing = {row["document"]: row["overlaps"] for row in rows_of(result) if row["overlaps"]}
    assert crossing == {"frost": 1, "harbour": 3}


def test_check_exits_with_1_for_violations_and_2_for_a_bad_document(spoilt, write):
    options = (
        "--rules",
        write("r.pl", "violation(W, bird) :- attribute(W, lemma, gull)."),
        *SERIAL,
    )
    result = run("check", "--corpus", CORPUS, *options)
    assert (result.stdout, result.exit_code) == (
        f'{CORPUS}/harbour/syntax.xml:3: bird: "gull"\n',
        1,
    )
    result = run("check", "--corpus", spoilt, "--format", "jsonl", *options)
    assert ([row["document"] for row in rows_of(result)], result.exit_code) == (["harbour"], 2)
    assert run("check", "--corpus", spoilt, "--together", *options).exit_code == 2
    clean = write("clean.pl", "must_nest(w, l).")
    result = run("check", "--corpus", CORPUS, "--rules", clean, *SERIAL)
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", "")


def test_export_writes_a_file_for_each_document_that_has_the_layer(tmp_path):
    out = tmp_path / "new/out"
    result = run(
        "export", "--corpus", CORPUS, "--to", "xml", "--layer", "verse", "-o", out, *SERIAL
    )
    assert result.exit_code == 2
    assert "Error: note: There is no layer 'verse'" in result.stderr
    assert {path.name: canonical(path) for path in out.iterdir()} == {
        f"{name}.xml": canonical(CORPUS / name / "verse.xml") for name in ("frost", "harbour")
    }


def test_unify_writes_each_documents_merged_layers(tmp_path):
    options = ("--overlap", "milestones", "--layers", "verse,syntax", "--jobs", 2)
    run("unify", "--corpus", CORPUS, "-o", tmp_path, *options)
    starts = {
        path.name: len(etree.parse(path).xpath("//s[@*[local-name() = 'sID']]"))
        for path in tmp_path.iterdir()
    }
    assert starts == {"frost.xml": 1, "harbour.xml": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("query -g true --jobs 2 {corpus}/note.xml", "--jobs goes with --corpus"),
        ("query -g true --together", "--together goes with --corpus"),
        ("query -g true --corpus {corpus} {corpus}/note.xml", "not both"),
        ("query -g true --corpus {corpus}/note.xml", "Name a folder of documents"),
        ("query -g true --corpus {corpus}/../empty", "holds no documents"),
        ("query -g true --corpus {corpus} --rules {corpus}/none.pl", "none.pl: no such file"),
        ("check --corpus {corpus}", "Give the constraints"),
        ("check --corpus {corpus} --suggest", "--suggest does not work document by document"),
        ("export --corpus {corpus} --to xml", "Name a folder with -o"),
        ("export --corpus {corpus} --to xml -o {corpus}/frost", "is in the corpus"),
        ("export --corpus {corpus}/frost --to xml -o {corpus}/note.xml", "cannot be made a folder"),
    ],
)
def test_bad_usage_gets_one_clear_error(copy, arguments, message):
    (copy.parent / "empty").mkdir()
    result = run(*(word.format(corpus=copy) for word in arguments.split()))
    assert (result.exit_code, result.stdout, result.stderr.count("Error")) == (2, "", 1)
    assert message in result.stderr


def test_python_warns_of_a_bad_document_and_keeps_its_message(spoilt):
    documents = factbase.corpus(spoilt, jobs=1)
    with pytest.warns(factbase.FactbaseWarning, match="gale was left out"):
        result = documents.query("attribute(W, lemma, Lemma)", Lemma="pear")
    assert [(row["document"], row["W"].text, row["W"].path) for row in result] == [
        ("frost", "pears", [1, 2, 1]),
        ("harbour", "pear", [1, 3, 1]),
    ]
    assert list(documents.failures) == ["gale"]


def test_python_streams_one_result_for_each_document():
    assert [len(part) for part in factbase.corpus(CORPUS, jobs=1).stream(CROSSING)] == [1, 3, 0]


def test_an_element_cannot_be_a_value_in_a_goal_on_a_corpus():
    documents = factbase.corpus(CORPUS, jobs=1)
    line = documents.query(CROSSING, limit=1)[0]["L"]
    with pytest.raises(factbase.InputError, match="together"):
        documents.count(CROSSING, L=[line])


def test_a_script_needs_no_main_guard_and_may_leave_a_stream_half_read(write):
    endless = trap("repeat, fail")
    script = write(
        "script.py",
        "import factbase\nprint('start')\n"
        f"parts = factbase.corpus({str(CORPUS)!r}, jobs=2).stream({endless!r})\n"
        "print(len(next(parts)))\n",
    )
    # Its workers share its standard error, so this returns only when they too have ended.
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("start\n1\n", "")
