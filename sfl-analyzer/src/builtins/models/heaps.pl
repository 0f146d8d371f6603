:- module(heaps,
    [ add_to_heap/4, empty_heap/1, get_from_heap/4, heap_size/2, heap_to_list/2, list_to_heap/2,
      merge_heaps/3, min_of_heap/3, singleton_heap/3 ]).

empty_heap(Heap) :- '$sfl_ground'(Heap).
singleton_heap(Heap, Priority, Key) :- '$sfl_rebuilt'(Priority-Key, Heap).
list_to_heap(Pairs, Heap) :- all(Pairs, Heap).
heap_to_list(Heap, Pairs) :- all(Heap, Pairs).
add_to_heap(Old, Priority, Key, New) :- '$sfl_linear'(Old), '$sfl_rebuilt'([Priority, Key|Old], New).
merge_heaps(A, B, Both) :- all(A-B, Both).
get_from_heap(Old, Priority, Key, New) :- all(Old, [Priority, Key|New]).
min_of_heap(Heap, Priority, Key) :- get_from_heap(Heap, Priority, Key, _).
heap_size(Heap, N) :- '$sfl_linear'(Heap), '$sfl_part'(Heap, N).

all(Old, New) :- '$sfl_linear'(Old), '$sfl_rebuilt'(Old, New).
