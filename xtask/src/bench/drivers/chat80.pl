% Answers each sample question of CHAT-80.
:- use_module(prolog/chat80).

top :- forall(chat_example(_, Question, _), ignore(chat_process(Question, _))).
