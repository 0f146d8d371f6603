% The handler binds the last argument of intercept/4 while the goal is running.
top :- intercept(job(X), ping, handler, X).
job(X) :- var(X), send_signal(ping), see(X).
handler(1).
see(_).
