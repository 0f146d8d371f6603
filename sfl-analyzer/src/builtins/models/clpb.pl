:- module(clpb,
    [ op(300, fy, ~), op(500, yfx, #),
      labeling/1, random_labeling/2, sat/1, sat_count/2, taut/2, weighted_maximum/3 ]).

sat(Formula) :- '$sfl_store'(Formula).
taut(Formula, Truth) :- '$sfl_store'(Formula), '$sfl_ground'(Truth).
sat_count(Formula, N) :- '$sfl_store'(Formula), '$sfl_ground'(N).
labeling(Xs) :- '$sfl_ground'(Xs).
random_labeling(Seed, Xs) :- '$sfl_ground'(Seed-Xs).
weighted_maximum(Weights, Xs, Best) :- '$sfl_ground'([Weights, Xs, Best]).
