:- module(random,
    [random_member/2, random_perm2/4, random_permutation/2, random_select/3, random_subseq/3]).

random_member(X, Xs) :- '$sfl_need_bound'(Xs), Xs = [_|_], '$sfl_part'(Xs, X).
random_perm2(A, B, C, D) :- ( C-D = A-B ; C-D = B-A ).
random_permutation(Xs, Ys) :- '$sfl_need_either'(Xs, Ys), length(Xs, _), msort(Xs, Ys).
random_select(X, Xs, Rest) :-
    '$sfl_need_either'(Xs, Rest), length(Xs, _), '$sfl_rebuilt'(Xs, X-Rest).
random_subseq(Xs, Some, Rest) :- length(Xs, _), '$sfl_rebuilt'(Xs, Some-Rest).
