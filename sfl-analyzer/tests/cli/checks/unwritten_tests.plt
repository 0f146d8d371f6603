% The subject of these tests does not exist yet.
:- begin_tests(unwritten).
test(double) :- double(2, 4). % expect: undefined note
:- end_tests(unwritten).
