:- module(first, [first/0]).

first.
