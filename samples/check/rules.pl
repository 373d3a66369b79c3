must_nest(syll, w).
must_not_cross(s, p).
must_match(de, np).
must_cover(w).
must_resolve(headRef).

violation(Entity, 'the head lies outside its entity') :-
    element(de, Entity),
    refers(Entity, headRef, Head),
    \+ includes(Entity, Head).
