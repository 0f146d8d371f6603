:- module(ugraphs,
    [ add_edges/3, add_vertices/3, complement/2, compose/3, del_edges/3, del_vertices/3, edges/2,
      neighbors/3, neighbours/3, reachable/3, top_sort/2, transitive_closure/2, transpose_ugraph/2,
      ugraph_union/3, vertices/2, vertices_edges_to_ugraph/3 ]).

add_edges(Graph, Edges, New) :- made(Graph-Edges, New).
add_vertices(Graph, Vertices, New) :- made(Graph-Vertices, New).
complement(Graph, New) :- made(Graph, New).
compose(A, B, New) :- made(A-B, New).
del_edges(Graph, Edges, New) :- made(Graph-Edges, New).
del_vertices(Graph, Vertices, New) :- made(Graph-Vertices, New).
edges(Graph, Edges) :- made(Graph, Edges).
neighbors(Vertex, Graph, Next) :- made(Vertex-Graph, Next).
neighbours(Vertex, Graph, Next) :- made(Vertex-Graph, Next).
reachable(Vertex, Graph, Reached) :- made(Vertex-Graph, Reached).
top_sort(Graph, Sorted) :- made(Graph, Sorted).
transitive_closure(Graph, New) :- made(Graph, New).
transpose_ugraph(Graph, New) :- made(Graph, New).
ugraph_union(A, B, New) :- made(A-B, New).
vertices(Graph, Vertices) :- made(Graph, Vertices).
vertices_edges_to_ugraph(Vertices, Edges, New) :- made(Vertices-Edges, New).

% Vertices that are not ground may be unified, and each may occur many times.
made(Inputs, Result) :- '$sfl_havoc'(Inputs), '$sfl_part'(Inputs-Inputs, Result).
