%$ sfl analyze points.pl --entry 'wrap(--, --)' --points --format json
%$ sfl analyze points.pl --entry 'wrap(--, --)' --points
wrap(Box, Item) :-
    (   Box = box(Item)
    ;   fail,
        Item = none
    ).
