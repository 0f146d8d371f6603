% </script><script>document.title = "broken"</script><!-- <img src=x> &amp;
main :-
    Sign = '😀😀', pair(Sign, Left, Right),
    '<b>bold</b>'(Left),
    chekout(Right).

pair(Sign, tag(Sign, Both), tag(Both)).

'<b>bold</b>'(_).

checkout(Basket) :-
    write(Basket).
