"""The coefficients against scikit-learn, statsmodels and krippendorff, which are slow to import."""

import random
from itertools import combinations

import krippendorff
import pytest
from lxml import etree
from sklearn.metrics import accuracy_score, cohen_kappa_score
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

import factbase
from tests.support import DATA, needs_data


def character_labels(element, name, attribute, around=frozenset()):
    """Yield, for each non-blank character, the labels of the elements called `name` around it."""
    if etree.QName(element).localname == name:
        around |= {element.get(attribute, "")}
    yield from (around for _ in "".join((element.text or "").split()))
    for child in element:
        yield from character_labels(child, name, attribute, around)
        yield from (around for _ in "".join((child.tail or "").split()))


def assert_equal_to_libraries(row, ratings):
    codes = {}
    table = [[codes.setdefault(r, len(codes)) for r in ratings[a]] for a in row["annotators"]]
    expected = {
        "items": len(table[0]),
        "observed": sum(accuracy_score(a, b) for a, b in combinations(table, 2))
        / len(list(combinations(table, 2))),
        "cohen_kappa": cohen_kappa_score(*table) if len(table) == 2 else None,
        "fleiss_kappa": fleiss_kappa(aggregate_raters(list(zip(*table, strict=True)))[0]),
        "krippendorff_alpha": krippendorff.alpha(table, level_of_measurement="nominal"),
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected, abs=1e-12)


def assert_units_agree(rows, labels):
    marks = {annotator: [bool(found) for found in units] for annotator, units in labels.items()}
    rows = [row for row in rows if row["unit"] != "elements"]
    assert {row["attribute"] is None for row in rows} == {True, False}
    for row in rows:
        assert_equal_to_libraries(row, labels if row["attribute"] else marks)


def random_markup(chance, text, depth=0):
    parts, start = [], 0
    while start < len(text):
        end = start + chance.randint(1, 12)
        part = text[start:end]
        if depth < 2 and chance.random() < 0.45:
            part = f'<q k="{chance.choice("xyz")}">{random_markup(chance, part, depth + 1)}</q>'
        parts.append(part)
        start = end
    return "".join(parts)


@pytest.mark.parametrize("seed", range(6))
def test_random_nested_spans_over_characters_and_tokens(seed, write):
    chance = random.Random(seed)
    words = ["".join(chance.choices("aü𝔞", k=chance.randint(1, 5))) for _ in range(60)]
    annotators = "abcd"[: 2 + seed % 3]
    xml = {name: f"<t>{random_markup(chance, ' '.join(words))}</t>" for name in annotators}
    tokens = write("tokens.xml", f"<t>{' '.join(f'<w>{word}</w>' for word in words)}</t>")
    base = factbase.load(tokens, *(write(f"{name}.xml", text) for name, text in xml.items()))
    labels = {a: list(character_labels(etree.fromstring(x), "q", "k")) for a, x in xml.items()}
    assert_units_agree(base.agree(*annotators, attribute="k").coefficients, labels)

    def by_token(characters):
        rest = iter(characters)
        return [frozenset().union(*(next(rest) for _ in word)) for word in words]

    found = base.agree(attribute="k", tokens="w").coefficients
    assert_units_agree(found, {name: by_token(units) for name, units in labels.items()})


@pytest.mark.parametrize("seed", range(3))
def test_random_labels_on_the_spans_that_all_marked(seed, write):
    chance = random.Random(seed)
    given = {name: chance.choices(["x", "y", "z", None], [5, 3, 1, 1], k=50) for name in "abc"}
    files = []
    for name, labels in given.items():
        words = (f'<q k="{label}">w</q>' if label else "w" for label in labels)
        files.append(write(f"{name}.xml", f"<t>{' '.join(words)}</t>"))
    found = factbase.load(*files).agree(attribute="k").coefficients
    rows = [row for row in found if row["unit"] == "elements"]
    assert ["".join(row["annotators"]) for row in rows] == ["abc", "ab", "ac", "bc"]
    for row in rows:
        shared = [n for n in range(50) if all(given[name][n] for name in row["annotators"])]
        assert_equal_to_libraries(row, {a: [given[a][n] for n in shared] for a in given})


@needs_data
@pytest.mark.parametrize("attribute", ["mode", "content", "level"])
def test_two_real_annotators(attribute):
    files = {name: DATA / f"speech/{name}.xml" for name in ("jupiter", "mars")}
    labels = {
        name: list(character_labels(etree.parse(file).find(".//{*}body"), "said", attribute))
        for name, file in files.items()
    }
    found = factbase.load(*files.values(), root="body").agree(elements="said", attribute=attribute)
    assert_units_agree(found.coefficients, labels)
