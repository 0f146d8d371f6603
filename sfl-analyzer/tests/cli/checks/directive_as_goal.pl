% A library has setting/4, but only as a directive.
setting(depth, 3, user).
deep :- setting(depth, 3, user, user). % expect: permission warning
