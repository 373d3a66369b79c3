"""The rules that Python calls. No other module knows which file of `rules/` holds one."""

_PREDICATES = {
    "bridge/server": ("in_turn",),
    "bridge/session": ("open_session", "close_session"),
    "bridge/batches": ("stream_rows",),
    "bridge/hits": ("sequence_hits", "pattern_doubts", "describe_hit_goal", "hit_rows"),
    "bridge/shell": ("predicates", "allen_names"),
    "bridge/view": ("survey",),
    "query/counts": ("counted_rows",),
    "query/explain": ("explain",),
    "query/goals": ("describe_goal",),
    "query/lint": ("check_hook",),
    "query/needs": ("needed_texts",),
    "query/query": ("rows", "count"),
    "query/rule_files": ("add_rules", "has_derived"),
    "query/why": ("why",),
    "load/derived": ("derive_layers",),
    "unify/unify": ("unify_layers", "id_and_ref_attributes"),
    "unify/schema/fit": ("fit_layers",),
    "unify/schema/outline": ("schema_outline", "valid_content"),
    "unify/schema/names": ("guest_forms",),
    "research/agreement": ("agreement_tables", "default_annotators", "default_names"),
    "research/anaphora/candidates": ("candidate_tables",),
    "research/constraints": ("declaration_doubts", "violation_rows"),
    "research/suggestions": ("suggestion_lines",),
    "overlap/meta": ("relation_table",),
    "overlap/overview": ("relation_rows", "hierarchy_rows"),
}

FILES = {predicate: file for file, predicates in _PREDICATES.items() for predicate in predicates}
"""The file of each predicate, from `rules/` and without its ending."""
