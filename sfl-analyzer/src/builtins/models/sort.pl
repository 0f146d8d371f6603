:- module(sort, [locale_sort/2, predsort/3]).
:- meta_predicate predsort(3, +, -).

locale_sort(Texts, Sorted) :- '$sfl_ground'(Texts-Sorted).

predsort(Order, Xs, Sorted) :-
    length(Xs, _), compared(Xs, Order), '$sfl_part'(Xs, Sorted), nonvar(Sorted).

compared(_, _).
compared(Xs, Order) :-
    '$sfl_part'(Xs, A-B), call(Order, Verdict, A, B), '$sfl_ground'(Verdict), compared(Xs, Order).
