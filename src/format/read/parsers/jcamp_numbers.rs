//! The numbers on a line of JCAMP-DX, plain or compressed.

use crate::format::read::table::number::number_in;

/// In one spectrum, after its repeats are written out.
pub(super) const MAX_POINTS: usize = 1_000_000;
/// What `?` stands for, until the points are in their places.
const MISSING: f64 = f64::NAN;

/// What a comma among the data is. Under some languages it is the decimal mark, and a space parts the numbers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comma {
    Separator,
    Decimal,
}

impl Comma {
    pub fn words(self, line: &str) -> impl Iterator<Item = &str> {
        let words =
            line.split(move |c: char| c.is_whitespace() || c == ';' || c == ',' && self == Self::Separator);
        words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty())
    }
}

pub(super) fn value_in(word: &str) -> Option<f64> {
    if word == "?" { Some(MISSING) } else { number_in(word) }
}

/// `None` unless spaces or commas part all numbers. In "380E12" the letter is a digit, and no exponent.
pub(super) fn plain_numbers(line: &str, comma: Comma) -> Option<Vec<f64>> {
    let is_compressed = |word: &str| word.contains(['E', 'e']) && !word.contains(['.', ',', '+', '-']);
    comma.words(line).map(|word| value_in(word).filter(|_| !is_compressed(word))).collect()
}

/// What a letter stands for: a value's first digit, that of a difference, or that of a count of repeats.
#[derive(Clone, Copy, PartialEq)]
enum Token {
    Value,
    Difference,
    Repeat,
}

fn token_of(c: char) -> Option<(Token, String)> {
    const LETTERS: [(Token, &str, &str); 5] = [
        (Token::Value, "@ABCDEFGHI", ""),
        (Token::Value, " abcdefghi", "-"),
        (Token::Difference, "%JKLMNOPQR", ""),
        (Token::Difference, " jklmnopqr", "-"),
        (Token::Repeat, " STUVWXYZs", ""),
    ];
    match c {
        '+' | '-' | '?' => Some((Token::Value, c.into())),
        ' ' | '\t' | ',' => Some((Token::Value, String::new())),
        _ => LETTERS
            .iter()
            .find_map(|(token, letters, sign)| Some((*token, format!("{sign}{}", letters.find(c)?)))),
    }
}

/// The numbers of a line in the forms PAC, SQZ, DIF and DUP, and whether the last was a difference.
pub(super) fn decompressed(line: &str) -> Option<(Vec<f64>, bool)> {
    let mut tokens = vec![(Token::Value, String::new())];
    for c in line.chars() {
        if c.is_ascii_digit() || c == '.' { tokens.last_mut()?.1.push(c) } else { tokens.push(token_of(c)?) }
    }
    let mut numbers: Vec<f64> = Vec::new();
    let mut difference = None;
    for (token, digits) in tokens.into_iter().filter(|(_, digits)| !digits.is_empty()) {
        let number = value_in(&digits)?;
        let steps = match token {
            Token::Value => {
                numbers.push(number);
                difference = None;
                0
            }
            Token::Difference => {
                difference = Some(number);
                1
            }
            Token::Repeat => (number as usize)
                .checked_sub(1)
                .filter(|&more| more <= MAX_POINTS - numbers.len().min(MAX_POINTS))?,
        };
        for _ in 0..steps {
            numbers.push(numbers.last()? + difference.unwrap_or(0.0));
        }
    }
    Some((numbers, difference.is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_compression_gives_the_same_values() {
        for line in ["7 1+2+3+3+2+1+0-1-2-3", "7 1BCCBA@abc", "7 1JJ%jjjjjj", "7 1JT%jX"] {
            let expected = [7.0, 1.0, 2.0, 3.0, 3.0, 2.0, 1.0, 0.0, -1.0, -2.0, -3.0];
            assert_eq!(decompressed(line).unwrap().0, expected, "{line}");
        }
        assert!(decompressed("7 1Js99999999").is_none() && decompressed("7 1#").is_none());
        assert!(decompressed("7 1?B").unwrap().0[2].is_nan());
    }
}
