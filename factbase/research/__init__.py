"""Constraints across layers, agreement between annotators, and anaphora."""
