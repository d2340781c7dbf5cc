//! From the bytes of a file that has been edited by hand, or mailed, to JSON.

use serde_json::Value;

/// The error says where the text stops making sense.
pub fn json(bytes: &[u8]) -> Result<Value, String> {
    let text = text(bytes)?;
    // A byte-order mark comes first, and some old editors end a file with a zero or a Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    serde_json::from_str(&text).or_else(|_| serde_json::from_str(&mended(&text))).map_err(|error| {
        match (text.trim().is_empty(), error.is_eof()) {
            (true, _) => "The file is empty.".to_owned(),
            (_, true) => "The file ends too soon.".to_owned(),
            _ => format!("Line {} is not valid JSON.", error.line()),
        }
    })
}

/// JSON starts with an ASCII character, so even without a mark its zeros show the encoding.
fn text(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Ok(utf16(u16::from_le_bytes)),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Ok(utf16(u16::from_be_bytes)),
        _ => utf8(bytes),
    }
}

/// Windows' code pages cannot be told apart, but most agree on the degree sign.
fn utf8(bytes: &[u8]) -> Result<String, String> {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        match chunk.invalid() {
            [] => {}
            [0xB0] => text.push('°'),
            _ => {
                return Err(format!(
                    "Line {} is not UTF-8. Save the file as that.",
                    text.split('\n').count()
                ));
            }
        }
    }
    Ok(text)
}

/// Quotes bare values such as `2,5` and `TRUE`, straightens curly quotes, and drops a comma that
/// has nothing after it. Every line stays where it was.
fn mended(text: &str) -> String {
    let (mut json, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        rest = match first {
            '"' | '“' | '”' | '„' => {
                let (content, after) = quoted(after, first);
                json += &format!("\"{content}{}", if after.is_some() { "\"" } else { "" });
                after.unwrap_or_default()
            }
            ',' if after.trim_start().starts_with(['}', ']']) => after,
            _ if first.is_whitespace() => {
                json.push(if first == '\n' { first } else { ' ' });
                after
            }
            _ if !"{}[],:".contains(first) && json.trim_end().ends_with(':') => {
                let (value, after) = rest.split_at(bare_length(rest));
                json += &Value::from(value.trim_end()).to_string();
                after
            }
            _ => {
                json.push(first);
                after
            }
        };
    }
    json
}

/// A string's content, and what follows its closing quote if it has one.
fn quoted(text: &str, opening: char) -> (&str, Option<&str>) {
    let mut is_escaped = false;
    for (index, next) in text.char_indices() {
        if !is_escaped && (next == '"' || (opening != '"' && matches!(next, '“' | '”'))) {
            return (&text[..index], Some(&text[index + next.len_utf8()..]));
        }
        is_escaped = !is_escaped && next == '\\';
    }
    (text, None)
}

/// A comma before a digit belongs to the value: a key would start with a quote.
fn bare_length(text: &str) -> usize {
    let ends = |&(index, next): &(usize, char)| match next {
        ',' => !text[index + 1..].starts_with(|digit: char| digit.is_ascii_digit()),
        _ => matches!(next, '\n' | '}' | ']' | '"'),
    };
    text.char_indices().find(ends).map_or(text.len(), |(index, _)| index)
}
