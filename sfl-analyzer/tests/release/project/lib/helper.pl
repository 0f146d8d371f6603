:- module(helper, [help/1]).

help(a).
