%$ sfl analyze append.pl --entry 'app(++, --, --)' --points
%$ sfl analyze append.pl --entry 'app(++, --, --)' --format json
%$ sfl analyze append.pl --entry 'app(++, --, --)' --format ciao
%$ sfl analyze append.pl --entry 'app(++, ++, --)' --domain pos
app([], List, List).
app([Head|Tail], List, [Head|Rest]) :-
    app(Tail, List, Rest).
