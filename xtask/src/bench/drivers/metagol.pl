% Has Metagol learn one relation from three examples.
:- use_module(metagol).

body_pred(feeds/2).
body_pred(waters/2).
metarule([P,Q], [P,A,B], [[Q,A,B]]).
metarule([P,Q,R], [P,A,B], [[Q,A,C],[R,C,B]]).
feeds(a, b). feeds(b, c). feeds(e, f).
waters(c, d). waters(d, e).

top :- learn([reaches(a, c), reaches(b, d)], [reaches(a, b)]).
