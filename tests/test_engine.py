"""The engine survives what users' goals do to it, and keeps their text as text."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import factbase
from factbase.support import files
from tests.support import POEM, SENTENCE, run_process

CROSSING = "element(l, L), element(s, S), overlaps(L, S)"


@pytest.fixture
def poem():
    with factbase.load(*POEM) as base:
        yield base


def python(code, **options):
    return subprocess.run(
        [sys.executable, "-c", f"import factbase, sys; POEM = {list(map(str, POEM))}\n{code}"],
        capture_output=True,
        text=True,
        timeout=120,
        **options,
    )


@pytest.mark.parametrize(
    "goal",
    ["repeat, fail", "sleep(600)", "between(1, 3, _), catch((repeat, fail), _, fail)", "spin(0)"],
)
def test_timeout_stops_a_runaway_goal_and_leaves_the_base_usable(poem, goal):
    poem.add_rules(":- table spin/1.\nspin(_) :- repeat, fail.")
    with pytest.raises(factbase.TimeLimitError, match=r"0\.1 s"):
        poem.query(goal, timeout=0.1)
    assert poem.count(CROSSING) == 3


@pytest.mark.parametrize(
    "busy", ["sig_atomic(sleep(0.2))", "call_cleanup((repeat, fail), sleep(0.2))"]
)
def test_interrupts_that_pile_up_reach_no_later_goal(poem, busy):
    """While the goal takes no signals, they queue as they do on a loaded machine."""
    poem.count("sleep(0)")
    with pytest.raises(factbase.TimeLimitError):
        poem.query(f"{busy}, repeat, fail", timeout=0.05)
    assert [poem.count(CROSSING) for _ in range(6)] == [3] * 6


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("halt", "halt is not allowed"),
        ("halt(1)", "halt is not allowed"),
        ("abort", "aborted"),
        ("throw(mine)", "raised mine"),
        ("X is 1 / 0", "zero_divisor"),
        ("set_prolog_flag(stack_limit, 300_000_000), deeper(0)", "stack overflow"),
        ("X = f(X)", "contains itself"),
    ],
)
def test_fault_in_a_rule_is_an_ordinary_error(poem, goal, message):
    poem.add_rules("deeper(N) :- M is N + 1, deeper(M), M > 0.")
    with pytest.raises(factbase.RuleError, match=message):
        poem.query(goal)
    assert poem.count(CROSSING) == 3


def test_ctrl_c_stops_the_goal_and_leaves_the_base_usable():
    code = f"""
base = factbase.load(*{list(map(str, POEM))})
try:
    base.query("writeln(running), flush_output, repeat, fail")
except KeyboardInterrupt:
    print(base.count({CROSSING!r}))
"""
    start = "import factbase, signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with subprocess.Popen([sys.executable, "-c", start + code], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"running\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == b"3\n"
    assert process.returncode == 0


def test_threads_can_share_a_base_and_open_their_own(poem):
    def work(number):
        with factbase.load(*SENTENCE) as own:
            own.add_rules(f"mine({number}).")
            return own.query("mine(N)")[0]["N"], poem.count(CROSSING), own.count("element(syll, S)")

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, range(30))) == [(number, 3, 5) for number in range(30)]


def test_bases_share_no_rules_and_no_asserted_facts(poem):
    poem.add_rules("mine(1).")
    poem.query("assertz(noted(1))")
    for goal in ("mine(X)", "noted(X)"):
        with pytest.raises(factbase.RuleError, match="unknown predicate"):
            factbase.load(*POEM).query(goal)


def test_a_thousand_bases_do_not_grow_memory(write):
    path = write("a.xml", "<a>" + "<w k='v'>word</w> " * 60 + "</a>")
    done = python(f"""
import psutil
for times in (200, 1000):
    for number in range(times):
        base = factbase.load({str(path)!r})
        base.add_rules(":- table pair/2. pair(A, B) :- element(w, A), adjacent(A, B).")
        assert base.count("pair(A, B)") == 59
        if number % 2:
            base.close()
    print(psutil.Process().memory_info().rss)
""")
    settled, later = map(int, done.stdout.split())
    # The facts and indexes of one base take over 20 kB.
    assert later - settled < 5_000_000


def test_closed_base_refuses_goals_but_its_rows_stay_readable():
    with factbase.load(*POEM) as base:
        result = base.query(CROSSING)
    assert [row["L"].attributes["n"] for row in result] == ["2", "3", "3"]
    assert len(result) == len(list(result)) == 3
    with pytest.raises(factbase.FactbaseError, match="closed"):
        base.query(CROSSING)


@given(st.text(st.characters(codec="utf-8", min_codepoint=32, exclude_categories=["Cn", "Cc"])))
@example("it's \\n \"q\" %p ~w 😀 '), halt. % [] \n\t\\")
@example("[]")
def test_any_text_survives_as_value_text_and_parameter(write, tmp_path, text):
    path = write("a.xml", f"<a k={quoteattr(text)} j=''>{escape(text)}</a>")
    factbase.load(path).save(tmp_path / "a.pl")
    for base in (factbase.load(path), factbase.load(tmp_path / "a.pl")):
        (row,) = base.query("attribute(A, k, V), attribute(A, k, P), text(A, T)", P=text)
        assert (row["V"], row["P"], row["T"]) == (text, text, " ".join(text.split()))


def test_parameter_can_be_an_element_a_number_or_a_list(poem):
    line = poem.query("element(l, L), attribute(L, n, N)", N=3)[0]["L"]
    assert poem.count("element(s, S), overlaps(L, S)", L=line) == 2
    assert poem.count("member(N, Ns), element(l, L), attribute(L, n, N)", Ns=[1, "2", 9]) == 2
    with pytest.raises(factbase.InputError, match="another base"):
        factbase.load(*POEM).count("span(L, _, _)", L=line)
    with pytest.raises(factbase.RuleError, match="no variable Lien"):
        poem.count("element(l, Line)", Lien=line)


def test_result_becomes_a_data_frame(poem):
    frame = poem.query("element(l, L), attribute_number(L, n, N), N < 3").to_pandas()
    assert list(frame.columns) == ["L", "L.layer", "L.name", "L.start", "L.end", "N"]
    assert frame[["L.start", "N"]].values.tolist() == [[0, 1], [37, 2]]


def test_closed_pipe_ends_an_endless_stream_quietly():
    arguments = ["query", *POEM, "-g", "between(1, inf, X)", "--no-sort", "--format", "jsonl"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "factbase", *arguments], **pipes) as process:
        assert process.stdout.readline() == b'{"X": 1}\n'
        process.stdout.close()
        assert (process.wait(timeout=60), process.stderr.read()) == (0, b"")


def test_failed_write_leaves_the_old_file_whole(write):
    def chunks():
        yield "new"
        raise OSError(28, "No space left on device")

    path = write("out.pl", "old")
    with pytest.raises(factbase.InputError, match=r"out\.pl: .*No space left"):
        files.write_text(path, chunks())
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_users_own_prolog_set_up_and_locale_change_nothing(write, tmp_path):
    write("swi-prolog/init.pl", ":- writeln(init_ran), set_prolog_flag(double_quotes, codes).")
    settings = os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "LC_ALL": "C"}
    goal = "text(_, 'Ä'), downcase_atom('Ä', X), string(\"s\")"
    done = run_process(
        "query", write("é.xml", "<a>Ä</a>"), "-g", goal, "--format", "jsonl", env=settings
    )
    assert (done.stdout, done.stderr) == ('{"X": "ä"}\n', "")


def test_bad_prolog_home_is_an_error_and_no_abort(tmp_path):
    done = run_process("doctor", env=os.environ | {"SWI_HOME_DIR": str(tmp_path)})
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "SWI_HOME_DIR" in done.stderr


@pytest.mark.parametrize("before", ["", "import pyswip"])
def test_program_can_use_pyswip_too_and_keeps_its_exit_code(before):
    done = python(f"""{before}
own_exit = sys.exit
print(factbase.load(*POEM).count({CROSSING!r}), sys.exit is own_exit)
import pyswip
print(list(pyswip.Prolog.query("X is 1 + 1")))
sys.exit(7)
""")
    assert (done.returncode, done.stdout) == (7, "3 True\n[{'X': 2}]\n"), done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs the exit handlers of glibc")
def test_program_may_end_while_a_base_is_still_being_freed():
    # The long list makes the freeing slow, and the handler keeps the process after Python is gone.
    done = python("""
import ctypes, time
libc = ctypes.CDLL(None)
libc.__cxa_atexit(libc.sleep, 1, None)
with factbase.load(*POEM) as base:
    print(base.count("numlist(1, 5000000, _L), nb_setval(kept, _L)"))
time.sleep(0.01)
""")
    assert (done.returncode, done.stdout) == (0, "1\n"), done.stderr
