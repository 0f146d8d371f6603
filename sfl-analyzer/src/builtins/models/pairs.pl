:- module(pairs,
    [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3, pairs_values/2,
      transpose_pairs/2 ]).
:- meta_predicate map_list_to_pairs(2, +, -).

pairs_keys_values([], [], []).
pairs_keys_values([A-B|Both], [A|As], [B|Bs]) :- pairs_keys_values(Both, As, Bs).

pairs_keys(Both, As) :- pairs_keys_values(Both, As, _).
pairs_values(Both, Bs) :- pairs_keys_values(Both, _, Bs).

transpose_pairs(Both, Sorted) :- swapped(Both, Swapped), msort(Swapped, Sorted).

swapped([], []).
swapped([A-B|Both], [B-A|Swapped]) :- swapped(Both, Swapped).

group_pairs_by_key([], []).
group_pairs_by_key([A-B|Both], [A-[B|Bs]|Groups]) :-
    alike(Both, A, Bs, Rest), group_pairs_by_key(Rest, Groups).

alike(Rest, _, [], Rest).
alike([Key-B|Both], A, [B|Bs], Rest) :- Key == A, alike(Both, A, Bs, Rest).

map_list_to_pairs(G, Bs, Both) :- keyed(Bs, G, Both).

keyed([], _, []).
keyed([B|Bs], G, [A-B|Both]) :- call(G, B, A), keyed(Bs, G, Both).
