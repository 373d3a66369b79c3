"""Works through a folder of documents, each one alone."""

from factbase.corpora.interface import Corpus, corpus

__all__ = ["Corpus", "corpus"]
