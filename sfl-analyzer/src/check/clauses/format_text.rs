//! The directives of a format.

/// The letter of the directive that takes each argument, or else the first directive that
/// SWI-Prolog does not have.
pub(super) fn argument_letters(format: &str) -> Result<Vec<char>, String> {
    let mut letters = Vec::new();
    let mut chars = format.chars().peekable();
    while chars.any(|char| char == '~') {
        if chars.next_if_eq(&'*').is_some() {
            letters.push('*');
        } else if chars.next_if_eq(&'`').is_some() {
            chars.next();
        }
        while chars.next_if(char::is_ascii_digit).is_some() {}
        chars.next_if_eq(&':');
        match chars.next() {
            Some('~' | 'n' | 'N' | 't' | '|' | '+') => {}
            Some('W') => letters.extend(['W', 'W']),
            Some(letter) if "acdDeEfgGhHiIkpqrRsw@".contains(letter) => letters.push(letter),
            other => return Err(std::iter::once('~').chain(other).collect()),
        }
    }
    Ok(letters)
}

#[cfg(test)]
mod tests {
    use super::argument_letters;

    #[test]
    fn each_argument_has_its_directive() {
        let letters = |format| argument_letters(format).map(String::from_iter);
        assert_eq!(letters("~w~~ ~`~t~20|~*c~2:d~W~n").unwrap(), "w*cdWW");
        assert_eq!(letters("100~").unwrap_err(), "~");
        assert_eq!(letters("~w ~z").unwrap_err(), "~z");
    }
}
