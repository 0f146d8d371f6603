% The table is large by the time that a call has more variables than fit a word.
top :- catch(case, _, true), fail.
top.
case :-
    many(_),
    probe(f(X, X)),
    wide(_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _).
many(X) :- spread(f0(X)), spread(f1(X)), spread(f2(X)), spread(f3(X)), spread(f4(X)), spread(f5(X)), spread(f6(X)), spread(f7(X)), spread(f8(X)), spread(f9(X)), spread(f10(X)), spread(f11(X)).
spread(X) :- p0(X), p1(X), p2(X), p3(X), p4(X), p5(X), p6(X), p7(X), p8(X), p9(X), p10(X), p11(X), p12(X), p13(X), p14(X), p15(X), p16(X), p17(X), p18(X), p19(X), p20(X), p21(X), p22(X), p23(X), p24(X), p25(X), p26(X), p27(X), p28(X), p29(X).
p0(_).
p1(_).
p2(_).
p3(_).
p4(_).
p5(_).
p6(_).
p7(_).
p8(_).
p9(_).
p10(_).
p11(_).
p12(_).
p13(_).
p14(_).
p15(_).
p16(_).
p17(_).
p18(_).
p19(_).
p20(_).
p21(_).
p22(_).
p23(_).
p24(_).
p25(_).
p26(_).
p27(_).
p28(_).
p29(_).
probe(_).
