:- use_module(library(plunit)).
:- use_module('../../rules/factbase').

% The poem has no words, so its noun phrases stand in for them.
anaphora_setting(word, np).
anaphora_setting(sentence, verse:l).

:- begin_tests(anaphora, [setup(load_facts('poem.pl'))]).

test(settings_name_the_types, all(N == ['2'])) :-
    sentence_with_word(Line, it),
    attribute(Line, n, N).

test(the_other_sentences_are_without_the_word, all(N == ['1', '3', '4', '5'])) :-
    sentence_without_word(Line, "it"),
    attribute(Line, n, N).

test(a_sentence_gives_its_words, all(Word == ['A bower', us])) :-
    element(l, Line),
    attribute(Line, n, 4),
    sentence_with_word(Line, Word).

:- end_tests(anaphora).
