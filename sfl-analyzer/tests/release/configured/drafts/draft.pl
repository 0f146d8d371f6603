draft :- _ is _ + 1.
