:- module(second, [second/0]).

second.
