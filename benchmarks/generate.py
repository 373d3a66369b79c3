"""Seeded documents in four layers, shaped like the Georgetown University Multilayer Corpus.

For every 1,000 tokens there are about 45 sentences, 12 paragraphs, 300 noun phrases, 250
mentions, 110 links and 120 discourse units. Each layer has its own whitespace.
"""

import random
import sys
from itertools import pairwise
from pathlib import Path

LAYERS = ("doc", "syntax", "coref", "discourse")
SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.vocabulary = [
            "".join(self.random.choices(SYLLABLES, k=self.random.randint(1, 4)))
            for _ in range(8000)
        ]
        self.out: dict[str, list[str]] = {layer: [f"<{layer}>"] for layer in LAYERS}
        self.links: list[str] = []
        self.words: list[str] = []
        self.tokens = self.mentions = 0

    def word(self, pos: str, form: str | None = None) -> None:
        form = form or self.vocabulary[int(8000 * self.random.random() ** 3)]
        self.tokens += 1
        self.words.append(form)
        self.out["syntax"].append(
            f'\n  <w id="w{self.tokens}" pos="{pos}" lemma="{form}">{form}</w>'
        )
        self.out["coref"].append(f"{form} ")

    def noun_phrase(self, depth: int) -> None:
        chance = self.random.random
        pronoun, mention = chance() < 0.1, chance() < 0.83
        before = [] if pronoun else [pos for pos in ("DT", "JJ") if chance() < 0.55]
        self.out["syntax"].append("<np>")
        if mention:
            self.mentions += 1
            head = self.tokens + len(before) + 1
            self.out["coref"].append(f'<de id="de{self.mentions}" headRef="w{head}">')
            if self.mentions > 1 and (pronoun or chance() < 0.4):
                antecedent = max(1, self.mentions - self.random.randint(1, 30))
                self.links.append(
                    f'\n<link phorIDRef="de{self.mentions}" antecedentIDRefs="de{antecedent}"/>'
                )
        for pos in before:
            self.word(pos)
        self.word(*(("PRP", "it") if pronoun else ("NN",)))
        if not pronoun and depth < 4 and chance() < 0.45:
            self.phrase("pp", "IN", depth + 1)
        self.out["syntax"].append("</np>")
        if mention:
            self.out["coref"].append("</de>")

    def phrase(self, name: str, pos: str, depth: int) -> None:
        self.out["syntax"].append(f"<{name}>")
        self.word(pos, "was" if pos == "VBD" and self.random.random() < 0.06 else None)
        self.noun_phrase(depth)
        if pos == "VBD" and depth < 4 and self.random.random() < 0.45:
            self.word("CC")
            self.phrase("vp", "VBD", depth + 1)
        self.out["syntax"].append(f"</{name}>")

    def sentence(self) -> None:
        self.words = []
        self.out["syntax"].append("\n<s>")
        for _ in range(self.random.choice([1, 1, 2, 2])):
            self.noun_phrase(0)
            self.phrase("vp", "VBD", 0)
        self.word(".", ".")
        self.out["syntax"].append("</s>")
        self.out["doc"].append(" ".join(self.words[:-1]) + ". ")
        cuts = [at for at in range(2, len(self.words) - 2) if self.random.random() < 0.09]
        for start, end in pairwise([0, *cuts, len(self.words)]):
            self.out["discourse"].append(f"<edu>{' '.join(self.words[start:end])}</edu>\n")


def generate(folder: Path, tokens: int, seed: int = 1) -> None:
    """Write the four layers of a document of at least so many tokens."""
    generator = Generator(seed)
    while generator.tokens < tokens:
        generator.out["doc"].append("<p>")
        for _ in range(generator.random.randint(1, 7)):
            generator.sentence()
        generator.out["doc"].append("</p>\n")
    generator.out["coref"].extend(generator.links)
    folder.mkdir(parents=True, exist_ok=True)
    for layer, parts in generator.out.items():
        (folder / f"{layer}.xml").write_text(f"{''.join(parts)}</{layer}>\n", "utf-8")


if __name__ == "__main__":
    generate(Path(sys.argv[1]), int(sys.argv[2]))
