% A dict holds terms, and its tag is a variable.
top :- case, fail.
top.
case :- Dict = _{key:X}, get_dict(key, Dict, Y), probe1(Dict, X, Y).
case :- Dict = tag{a:X, b:X}, Y = Dict.a, probe2(Dict, Y).
case :- tag{a:X, b:Y} = tag{b:P, a:f(Q)}, probe3(X, Y, P, Q).
case :- put_dict(a, tag{a:X}, Y, Dict), Dict = tag{a:1}, probe4(X, Y).
probe1(_, _, _).
probe2(_, _).
probe3(_, _, _, _).
probe4(_, _).
