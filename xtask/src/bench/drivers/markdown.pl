% Turns the README of prolog-markdown into HTML.
:- use_module(prolog/md/md_parse).

top :- read_file_to_codes('README.md', Codes, []), md_html_codes(Codes, Html), write(Html).
