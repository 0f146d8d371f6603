:- module(between, [gen_int/1, gen_nat/1, numlist/2, repeat/1]).

gen_int(N) :- '$sfl_integer'(N).
gen_nat(N) :- '$sfl_integer'(N).
numlist(High, Ns) :- '$sfl_ground'(High-Ns).
repeat(N) :- '$sfl_need_ground'(N).
