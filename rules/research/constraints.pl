:- module(fb_constraints,
          [ violation/3,                % -Rule, -Culprit, -Message
            breaks/3,                   % +Declaration, -Culprit, -Message
            violation_rows/1,           % -Rows
            declaration_doubts/1        % -Doubts
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/handle').
:- use_module('../store/hooks').
:- use_module('../overlap/probes').
:- use_module('../user/program', [user_clause/5]).
:- use_module('../markup/references', [resolves/3]).
:- use_module('../store/selection').
:- use_module('../store/store').
:- use_module('../store/types').
:- use_module('../store/values').
:- autoload(library(occurs), [sub_term/2]).
:- autoload('../user/messages', [note_text/2]).

/** <module> Constraints across layers

The user's rules say what must hold: with violation(Element, Message), or with the declarations
of breaks/3. A type in them is `Name`, `Layer:Name`, or a list of those. A message is
Format-Arguments, as for format/2.
*/

%!  violation(-Rule, -Culprit, -Message) is nondet.
%
%   Culprit breaks Rule, which is one of the user's declarations or `violation`.
%
%       ?- violation(Rule, Culprit, Message).

violation(Declaration, Culprit, Message) :-
    declared(Declaration),
    breaks(Declaration, Culprit, Message).
violation(violation, Element, "~w"-[Message]) :-
    hook(violation(Element, Message)),
    (   is_element(Element), nonvar(Message)
    ->  true
    ;   throw(factbase_error("A rule gives violation(~q, ~q). Make the first argument an element \c
                              and the second a message.", [Element, Message]))
    ).

%!  breaks(+Declaration, -Culprit, -Message) is nondet.
%
%   Culprit is an element, or `gap(DocumentNumber, Start, End, Selections)` for text that none of
%   the selected elements covers. An element with no range can only break must_resolve/1.
%
%       ?- breaks(must_nest(syll, w), Syllable, _).

breaks(must_nest(Inner, Outer), Element, "~w is not within any ~w"-[Name, Outers]) :-
    without(Inner, within, Outer, Element),
    own_name(Element, Name),
    spelled(Outer, Outers).
breaks(must_match(Type, Other), Element, "~w does not match any ~w"-[Name, Others]) :-
    without(Type, identical, Other, Element),
    own_name(Element, Name),
    spelled(Other, Others).
breaks(must_not_cross(Type, Other), Element, "~w crosses ~w"-[Name, Others]) :-
    finders(overlaps, Other, Finders),
    placed(Type, Element),
    findall(Text,
            (   in_order(Crossed, finds(Finders, Element, Crossed)),
                % Where each of the two would report the other, the later one does.
                \+ ( Element @< Crossed, placed(Type, Crossed), placed(Other, Element) ),
                description(Crossed, Text)
            ),
            [First|Rest]),
    own_name(Element, Name),
    atomic_list_concat([First|Rest], ' and ', Others).
breaks(must_cover(Type), gap(Document, Start, End, Selections), "text outside any ~w"-[Names]) :-
    selections(Type, Selections),
    findall(Number-(From-To),
            ( placed(Type, E), own_layer(E, document, Number), own_range(E, From, To), From < To ),
            Pairs),
    grouped(Pairs, Ranges),
    stored_document(Document, document(_, _, Length, Text)),
    findall(Range, in_order(Range, looked_up(Ranges, Document, Range)), Covered),
    uncovered(Covered, 0, Length, Gap),
    trimmed(Text, Gap, Start-End),
    spelled(Type, Names).
breaks(must_resolve(Attribute), Element, "~w=\"~w\" names no element"-[Name, Token]) :-
    as_atom(Attribute, Name),
    selected([has(Name)], Element),
    own_attribute(Element, Name, Value),
    words(Value, Tokens),
    member(Token, Tokens),
    \+ resolves(Element, Token, _),
    \+ is_address(Token).

%   Element is of Type, and stands in Relation to no element of the Other type.

without(Type, Relation, Other, Element) :-
    finders(Relation, Other, Finders),
    placed(Type, Element),
    \+ finds(Finders, Element, _).

placed(Type, Element) :-
    one_of(Type, One),
    of_type(One, Element),
    extent(Element, _, _).

finders(Relation, Type, Finders) :-
    selections(Type, Selections),
    finder_list(Selections, Relation, Finders).

% findall/3 would copy the indexes.
finder_list([], _, []).
finder_list([Selection|Selections], Relation, [Finder|Finders]) :-
    finder(Relation, Selection, Finder),
    finder_list(Selections, Relation, Finders).

finds(Finders, Element, Other) :-
    member(Finder, Finders),
    found(Finder, Element, Other).

selections(Type, Selections) :-
    findall(Selection, ( one_of(Type, One), type_selection(One, Selection) ), Selections).

one_of(Type, One) :-
    ( is_list(Type), Type \== [] -> member(One, Type) ; One = Type ).

spelled(Type, Text) :-
    findall(Atom, ( one_of(Type, One), as_atom(One, Atom) ), Atoms),
    atomic_list_concat(Atoms, ' or ', Text).

uncovered([], Reached, Length, Reached-Length).
uncovered([Start-End|Ranges], Reached, Length, Gap) :-
    (   Reached < Start,
        Gap = Reached-Start
    ;   Further is max(Reached, End),
        uncovered(Ranges, Further, Length, Gap)
    ).

is_address(Token) :-
    (   sub_atom(Token, _, _, _, '://')
    ;   member(Scheme, ['urn:', 'mailto:', 'doi:']),
        sub_atom(Token, 0, _, _, Scheme)
    ),
    !.

                 /*******************************
                 *    THE USER'S DECLARATIONS   *
                 *******************************/

declaration(must_nest(_, _)).
declaration(must_not_cross(_, _)).
declaration(must_match(_, _)).
declaration(must_cover(_)).
declaration(must_resolve(_)).

declared(Declaration) :-
    declaration(Declaration),
    in_order(Declaration, hook(Declaration)),
    (   well_formed(Declaration)
    ->  true
    ;   place(Declaration, Place),
        throw(factbase_error("~w: ~q needs names, as in must_nest(syll, syntax:w) or \c
                              must_resolve(headRef). Put a name that starts with a capital in \c
                              'quotes'.", [Place, Declaration]))
    ).

well_formed(must_resolve(Attribute)) :-
    !,
    as_atom(Attribute, _).
well_formed(Declaration) :-
    forall(( arg(_, Declaration, Type), one_of(Type, One) ), type_selection(One, _)).

place(Declaration, Place) :-
    base_module(Module),
    (   user_clause(Module, Head, true, Place, _), Head =@= Declaration
    ->  true
    ;   user_clause(Module, Head, _, Place, _), subsumes_term(Head, Declaration)
    ->  true
    ;   Place = rules
    ).

%!  declaration_doubts(-Doubts) is det.
%
%   Warns of what would let a check pass unearned. Doubts are as in run_checks/2.

declaration_doubts(Doubts) :-
    forall(stray(Place, Indicator),
           program_note("~w: ~q checks nothing. The declarations are must_nest/2, must_not_cross/2, \c
                 must_match/2, must_cover/1 and must_resolve/1, and rules define violation/2.",
                [Place, Indicator])),
    (   ( declared(_) ; has_hook(violation(_, _)) )
    ->  true
    ;   program_note("The rules hold no constraint, so nothing was checked. Declare one, as in \c
              must_nest(syll, w), or define violation/2.", [])
    ),
    findall([Place, Role, Name, Known],
            (   declared(Declaration),
                doubt(Declaration, Role, Name, Known),
                place(Declaration, Place)
            ),
            Doubts).

doubt(must_resolve(Attribute), attribute, Name, Known) :-
    !,
    as_atom(Attribute, Name),
    attribute_doubt(Name, Known).
doubt(Declaration, Role, Name, Known) :-
    arg(_, Declaration, Type),
    one_of(Type, One),
    type_doubt(One, Role, Name, Known).

%   The user defines what looks like a constraint but is none, and never calls it.

stray(Place, Name/Arity) :-
    base_module(Module),
    user_clause(Module, Head, _, Place, _),
    functor(Head, Name, Arity),
    once(( member(Start, [must_, violation]), sub_atom(Name, 0, _, _, Start) )),
    \+ declaration(Head),
    Head \= violation(_, _),
    \+ ( user_clause(Module, _, Body, _, _), sub_term(Part, Body), callable(Part),
         functor(Part, Name, _) ).

%!  violation_rows(-Rows) is det.
%
%   Rows has `[Rule, Message, Culprit]` for each distinct violation. A gap ends in the name of the
%   layer that should have covered it, or `[]`.

violation_rows(Rows) :-
    findall([RuleText, Text, Shown],
            (   in_order(Culprit-Rule-Message, violation(Rule, Culprit, Message)),
                format(string(RuleText), "~W", [Rule, [quoted(true), spacing(next_argument)]]),
                note_text(Message, Text),
                shown(Culprit, Shown)
            ),
            Rows).

shown(gap(Document, Start, End, Selections), [Document, Start, End, Layer]) :-
    !,
    (   member(Selection, Selections),
        nearest_layer(Document, Selection, Layer)
    ->  true
    ;   Layer = []
    ).
shown(Element, Element).

nearest_layer(Document, Selection, Name) :-
    stored_layer(Number, Layer),
    get_dict(document, Layer, Document),
    members([stored(Number)|Selection], [_|_]),
    get_dict(name, Layer, Name).
