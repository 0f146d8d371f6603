//! Pure Prolog without operators, as the examples read it.

/// A name and an arity.
pub type Predicate<'a> = (&'a str, usize);

/// A head or a goal. For groundness, all that matters of an argument is its variables.
pub struct Atom<'a> {
    pub predicate: Predicate<'a>,
    pub arguments: Vec<Vec<usize>>,
}

pub struct Clause<'a> {
    pub head: Atom<'a>,
    pub body: Vec<Atom<'a>>,
}

pub fn read(text: &str) -> Result<Vec<Clause<'_>>, String> {
    let code = text.lines().filter_map(|line| line.split('%').next());
    let tokens: Vec<_> = code.flat_map(tokens).collect();
    let clauses = tokens.split_inclusive(|&token| token == ".");
    clauses
        .map(|tokens| clause(tokens).ok_or_else(|| format!("cannot read `{}`", tokens.join(" "))))
        .collect()
}

fn tokens(mut line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = line.chars().next() {
        let word = line.find(|c: char| !c.is_alphanumeric() && c != '_');
        let length = match word.unwrap_or(line.len()) {
            0 if line.starts_with(":-") => 2,
            0 => first.len_utf8(),
            length => length,
        };
        if !first.is_whitespace() {
            tokens.push(&line[..length]);
        }
        line = &line[length..];
    }
    tokens
}

fn clause<'a>(tokens: &[&'a str]) -> Option<Clause<'a>> {
    let (mut atoms, mut variables) = (Vec::new(), Vec::new());
    let mut rest = tokens;
    loop {
        let expected = if atoms.is_empty() { ":-" } else { "," };
        atoms.push(atom(&mut rest, &mut variables)?);
        match *rest.split_off_first()? {
            "." => break,
            separator if separator == expected => {}
            _ => return None,
        }
    }
    let head = atoms.remove(0);
    Some(Clause { head, body: atoms })
}

fn atom<'a>(rest: &mut &[&'a str], variables: &mut Vec<&'a str>) -> Option<Atom<'a>> {
    let name = rest.split_off_first()?;
    name.starts_with(char::is_lowercase).then_some(())?;
    let (mut arguments, mut depth) = (Vec::<Vec<usize>>::new(), 0);
    while depth > 0 || rest.first() == Some(&"(") {
        let token = *rest.split_off_first()?;
        if let ("(", 0) | (",", 1) = (token, depth) {
            arguments.push(Vec::new());
        }
        match token {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            "," | "|" => {}
            _ if token.starts_with(|c: char| c.is_uppercase() || c == '_') => {
                let known = variables.iter().position(|&v| v == token && v != "_");
                arguments.last_mut()?.push(known.unwrap_or(variables.len()));
                variables.extend(known.is_none().then_some(token));
            }
            _ => token.starts_with(char::is_alphanumeric).then_some(())?,
        }
    }
    let predicate = (*name, arguments.len());
    Some(Atom {
        predicate,
        arguments,
    })
}
