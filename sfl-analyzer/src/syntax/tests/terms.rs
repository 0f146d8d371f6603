use super::{canonical, last_clause};
use crate::syntax::{Flags, Operators, parse_term, quote_atom};

/// Each line of `table` is a text, ` ~> ` and its term or `error`. `prelude` comes before each.
#[track_caller]
fn reads_after(prelude: &str, table: &str) {
    for line in table.trim().lines() {
        let (text, expected) = line.trim().split_once(" ~> ").expect("an arrow");
        let read = last_clause(&format!("{prelude}\n{text} .\n"));
        assert_eq!(
            read.as_deref().unwrap_or("error"),
            expected,
            "{text}: {read:?}"
        );
    }
}

#[track_caller]
fn reads(table: &str) {
    reads_after("", table);
}

#[test]
fn priorities_and_associativity() {
    reads(
        r"
        a :- b, c ; d -> e ~> :-(a,;(','(b,c),->(d,e)))
        1 - 2 - 3 * 4 ~> -(-(1,2),*(3,4))
        a ^ b ^ c ~> ^(a,^(b,c))
        (a , b) , c ~> ','(','(a,b),c)
        - a ^ 2 + 1 ~> +(-(^(a,2)),1)
        \+ \+ a = b, c ~> ','(\+(\+(=(a,b))),c)
        \+ (a, b) ~> \+(','(a,b))
        \+(a, b) ~> \+(a,b)
        a -(b, c) ~> -(a,','(b,c))
        a, b => c ~> =>(','(a,b),c)
        (a | b ; c) ~> '|'(a,;(b,c))
        a = b = c ~> error
        2 ** 3 ** 4 ~> error
        a :- b :- c ~> error
        a, :- b ~> error
        ",
    );
}

#[test]
fn arguments_may_have_any_priority() {
    reads(
        r"
        f(a :- b, c) ~> f(:-(a,b),c)
        f(dynamic a, b) ~> f(dynamic(a),b)
        f(a | b) ~> f('|'(a,b))
        [a ; b | c :- d] ~> '[|]'(;(a,b),:-(c,d))
        ",
    );
}

#[test]
fn operators_as_operands() {
    reads(
        r"
        f(-, +, :-, ;) ~> f(-,+,:-,;)
        [- | -] ~> '[|]'(-,-)
        - = a ~> =(-,a)
        - - ~> -(-)
        - - * a ~> *(-(-),a)
        - + a ~> -(+(a))
        * = * ~> =(*,*)
        = = = ~> =(=,=)
        a = dynamic ~> =(a,dynamic)
        \+ ; b ~> ;(\+,b)
        \+ = ~> \+(=)
        dynamic mod / 2 ~> dynamic(/(mod,2))
        dynamic =(a) ~> dynamic(=(a))
        '-' - a ~> -(-,a)
        ",
    );
}

#[test]
fn forms_that_only_other_systems_read() {
    reads(
        r#"
        X = \+ a, b ~> ','(=(X,\+(a)),b)
        dynamic / 2 ~> /(dynamic,2)
        (table, b) ~> ','(table,b)
        a '=' b ~> =(a,b)
        '\\+' a ~> \+(a)
        \+{a} ~> \+({}(a))
        X #= Y + 1 #<=> B ~> #<=>(#=(X,+(Y,1)),B)
        (foreach(X, L) do p(X)) ~> do(foreach(X,L),p(X))
        :- block p(-, ?) ~> :-(block(p(-,?)))
        :- entry p(X) : ground(X) ~> :-(entry(:(p(X),ground(X))))
        :- true pred p(?X) => T(X) # "t" ~> :-(pred(true,=>(p(?(X)),#(call(T,X),"t"))))
        '\d\^A' ~> '\x7f\\x1\'
        0.Inf ~> 1.0Inf
        p(data x) ~> error
        p :- G(x) ~> error
        "#,
    );
    reads_after(
        ":- op(200, xfy, #=).",
        "a #= b + c #< d ~> #<(+(#=(a,b),c),d)",
    );
}

#[test]
fn declared_operators() {
    reads_after(
        ":- op(200, xf, !). :- op(300, yf, ++). :- op(500, yfx, ++). :- op(0, yfx, mod).",
        r"
        3 ! + 1 ~> +(!(3),1)
        3 ! ! ~> error
        a ++ ++ ~> ++(++(a))
        a ++ b ~> ++(a,b)
        f(a ++, b ++ = c) ~> f(++(a),=(++(b),c))
        a mod b ~> error
        ",
    );
    reads_after(":- op(1201, xfx, x).", "a x b ~> error");
}

#[test]
fn block_operators() {
    reads_after(
        ":- op(100, yf, []). :- op(100, xf, {}).",
        r"
        a[1][2] ~> []('[|]'(2,[]),[]('[|]'(1,[]),a))
        f(x) {y} ~> {}({}(y),f(x))
        a[] ~> [](a)
        $ [1] ~> []('[|]'(1,[]),$)
        a{k: 1} ~> 'C\'dict\''(a,1,k)
        ",
    );
    reads_after(":- op(200, xfx, {}).", "a {b} c ~> {}({}(b),a,c)");
    reads_after(":- op(200, fy, []).", "[a] b ~> []('[|]'(a,[]),b)");
    reads("a[1] ~> error");
}

#[test]
fn brackets() {
    reads(
        r"
        [a, b | T] ~> '[|]'(a,'[|]'(b,T))
        [ ] ~> []
        { } ~> {}
        {a, b} ~> {}(','(a,b))
        {}(a, b) ~> {}(a,b)
        f() ~> f()
        ;(a, b) ~> ;(a,b)
        [a | b, c] ~> error
        [a | b | c] ~> error
        [a, ] ~> error
        f(a] ~> error
        f (a) ~> error
        () ~> error
        ",
    );
}

#[test]
fn integers_and_rationals() {
    reads(
        r"
        f(007, 0xff, 0o17, 0b101, 36'Z, 2'11) ~> f(7,255,15,5,35,3)
        f(1 000 000, 1_000, 1_  0, 0x1_F) ~> f(1000000,1000,10,31)
        0xffffffffffffffffff ~> 4722366482869645213695
        f(-1, - 1, -(1), a -1, a - -1, -0) ~> f(-1,-(1),-(1),-(a,1),-(a,-1),0)
        -2 ^ 2 ~> ^(-2,2)
        f(0'a, 0' , 0''', 0'', 0'\n, 0'\\, 0'é, 0'%, -0'a) ~> f(97,32,39,39,10,92,233,37,-97)
        f(2r4, 4r2, -1r3, 0r5) ~> f(1r2,2,-1r3,0)
        ٤٢ ~> 42
        1r0 ~> error
        0xg ~> error
        0'\q ~> error
        ",
    );
}

#[test]
fn floats() {
    reads(
        r"
        f(1.50, 1.0e3, 1e3, 1.5E-3, 2.0e+100, -0.0) ~> f(1.5,1000.0,1000.0,0.0015,2.0e100,-0.0)
        f(1.0Inf, -1.0Inf, 1.5NaN) ~> f(1.0Inf,-1.0Inf,1.5NaN)
        1.0e999 ~> error
        1.0e ~> error
        ",
    );
}

#[test]
fn quotes_and_escapes() {
    reads(
        r#"
        'it''s' ~> 'it\'s'
        'abc' ~> abc
        "a""b'" ~> "a\"b'"
        `a` ~> "a"
        '\a\b\e\f\n\r\s\t\v\0\' ~> '\x7\\x8\\x1b\\xc\\n\xd\ \t\xb\\x0\'
        '\x61\\x62z\143\\144' ~> abzcd
        '\u00e9\U0001F600' ~> 'é😀'
        'a\c   b' ~> ab
        '% /* ' ~> '% /* '
        '\q' ~> error
        '\x' ~> error
        '\u12' ~> error
        '\x110000\' ~> error
        '\xD800\' ~> error
        "#,
    );
    assert_eq!(last_clause("'a\\\nb\\\r\nc\nd'.").unwrap(), r"'abc\nd'");
}

#[test]
fn unicode() {
    reads(
        r"
        été(Été, 日本語, _é) ~> été(Été,日本語,_é)
        f(→, ≤=, ²) ~> f(→,≤=,'²')
        ",
    );
    let clause = parse_term(
        "Été\u{a0}=\u{2003}été",
        &Operators::default(),
        Flags::default(),
    );
    assert_eq!(clause.unwrap().tree.var_names(), ["Été"]);
}

#[test]
fn dicts_and_quasi_quotations() {
    reads(
        r#"
        p{y: 1, x: f(A)} ~> 'C\'dict\''(p,f(A),x,1,y)
        _{} ~> 'C\'dict\''(_)
        T{-1: a, '-1': b} ~> 'C\'dict\''(T,a,-1,b,'-1')
        X = D.put(a, 1).b ~> =(X,'.'('.'(D,put(a,1)),b))
        - mod{} ~> -('C\'dict\''(mod))
        p{[]: 1} ~> 'C\'dict\''(p,1,[])
        - ;{} ~> ;(-,{})
        p{x: 1, x: 2} ~> error
        p{X: 1} ~> error
        p{x} ~> error
        f({|html(X)||<a>'. |}) ~> f('$quasi_quotation'(html(X),"<a>'. "))
        {|html|<a>|} ~> error
        {|html||<a> ~> error
        "#,
    );
}

#[test]
fn flags() {
    for (flag, table) in [
        ("double_quotes, codes", r#""aé" ~> '[|]'(97,'[|]'(233,[]))"#),
        ("double_quotes, chars", r#""a" = "" ~> =('[|]'(a,[]),[])"#),
        ("double_quotes, atom", r#""a b" ~> 'a b'"#),
        ("double_quotes, nonsense", r#""a" ~> "a""#),
        ("back_quotes, chars", "`a` ~> '[|]'(a,[])"),
        ("back_quotes, symbol_char", "f(`+) ~> f('`+')"),
        ("character_escapes, false", r"'\n\' ~> '\\n\\'"),
        ("var_prefix, true", "f(Abc, _x) ~> f('Abc',_x)"),
        ("rational_syntax, natural", "2/4 - 2/a ~> -(1r2,/(2,a))"),
        ("allow_variable_name_as_functor, true", "F(X) ~> 'F'(X)"),
        ("allow_dot_in_atom, true", "a.b.c ~> 'a.b.c'"),
        ("iso, true", "/* /* */ */ ~> */"),
    ] {
        reads_after(&format!(":- set_prolog_flag({flag})."), table);
    }
    let iso = parse_term("P('.'(a, []))", &Operators::default(), Flags::iso());
    assert_eq!(canonical(iso.unwrap().term()), "call(P,'[|]'(a,[]))");
}

#[test]
fn comments_nest_unless_they_would_never_end() {
    reads(
        r"
        /* a /* b */ c */ d ~> d
        /* a /* b */ c /* d */ ~> c
        /*/ a */ b ~> b
        /**/ a ~> a
        ",
    );
}

#[test]
fn variables_are_numbered_by_name() {
    let many: Vec<_> = (0..100).map(|number| format!("V{number}")).collect();
    let text = format!("f(_, _, {0}, {0})", many.join(","));
    let clause = parse_term(&text, &Operators::default(), Flags::default()).unwrap();
    let kinds: Vec<_> = clause.term().args().map(|arg| arg.kind()).collect();
    assert_eq!(clause.tree.var_names().len(), 102);
    assert_ne!(kinds[0], kinds[1]);
    assert_eq!(kinds[2..102], kinds[102..]);
}

#[test]
fn names_that_differ_only_inside_stay_apart() {
    for length in 1..20 {
        let name = |odd: usize| (0..length).map(move |at| if at == odd { 'b' } else { 'a' });
        let names: Vec<String> = (0..=length).map(|odd| name(odd).collect()).collect();
        let text = format!("f({})", names.join(","));
        assert_eq!(last_clause(&format!("{text}.")), Ok(text));
    }
}

#[test]
fn a_goal_needs_no_full_stop() {
    let read = |text| match parse_term(text, &Operators::default(), Flags::default()) {
        Ok(goal) => goal.term().to_string(),
        Err(error) => error.message,
    };
    assert_eq!(read("sort_it(++, --)"), "sort_it(++, --)");
    assert_eq!(read(" top. % go"), "top");
    assert_eq!(read("end_of_file"), "end_of_file");
    assert_eq!(read(" "), "expected a term, found nothing");
    assert_eq!(read("a. b"), "expected nothing after the full stop");
    assert_eq!(
        read("f(a"),
        "expected `,` or `)`, found the end of the text"
    );
}

#[test]
fn atoms_are_quoted_only_where_they_must_be() {
    for plain in ["a", "aB_1", "é", "[]", "{}", "!", ";", "=..", r"\+"] {
        assert_eq!(quote_atom(plain), plain);
    }
    for name in ["", "A", "_", "1", "a b", ",", "|", ".", "/*", "[|]", "$a"] {
        assert_eq!(quote_atom(name), format!("'{name}'"));
    }
}
