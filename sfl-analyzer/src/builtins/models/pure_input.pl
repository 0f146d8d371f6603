:- module(pure_input,
    [phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2]).
:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

% The unread part is a variable that reads on when it is bound.
stream_to_lazy_list(Stream, Codes) :- '$sfl_need_bound'(Stream), '$sfl_store'(Codes).

phrase_from_stream(Body, Stream) :- stream_to_lazy_list(Stream, Codes), phrase(Body, Codes).
phrase_from_file(Body, File) :- phrase_from_stream(Body, File).
phrase_from_file(Body, File, Options) :- '$sfl_linear'(Options), phrase_from_stream(Body, File).
