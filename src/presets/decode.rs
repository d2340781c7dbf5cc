//! From the bytes of a file that has been edited by hand, or mailed, to JSON.

use serde_json::Value;

/// Returns the value, and the valid JSON that it was read from. The error says where the text stops
/// making sense.
pub fn json(bytes: &[u8]) -> Result<(Value, String), String> {
    let text = text(bytes)?;
    // A byte-order mark comes first, and some old editors end a file with a zero or a Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    let text = unfenced(&text.replace("\r\n", "\n").replace('\r', "\n"));
    let parse = |json: String| serde_json::from_str(&json).map(|value| (value, json));
    parse(text.clone()).or_else(|_| parse(mended(&text))).map_err(|error| {
        match (text.trim().is_empty(), error.is_eof()) {
            (true, _) => "The file is empty.".to_owned(),
            (_, true) => "The file ends too soon.".to_owned(),
            _ => format!("Line {} is not valid JSON.", error.line()),
        }
    })
}

/// A value as someone would type it into a field.
pub fn as_typed(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// JSON starts with an ASCII character, so even without a mark its zeros show the encoding.
pub fn text(bytes: &[u8]) -> Result<String, String> {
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

/// What lies inside a Markdown fence, if there is one: a forum's post may have words around it.
/// Every line stays where it was.
fn unfenced(text: &str) -> String {
    let is_fence = |line: &str| ["```", "~~~"].iter().any(|it| line.trim_start().starts_with(it));
    let Some(opening) = text.lines().position(is_fence) else { return text.to_owned() };
    let mut lines = text.lines().skip(opening);
    // The fence may name a language, and the preset may start, or end, on its line.
    let first = lines.next().unwrap_or_default();
    let inside = [first.find('{').map_or("", |start| &first[start..])].into_iter();
    let inside: Vec<_> = inside.chain(lines.take_while(|line| !is_fence(line))).collect();
    "\n".repeat(opening) + inside.join("\n").trim_end_matches(['`', '~', ' '])
}

/// The length of the comment that `text` starts with, if it does.
fn comment_length(text: &str) -> Option<usize> {
    if let Some(rest) = text.strip_prefix("/*") {
        return Some(rest.find("*/").map_or(text.len(), |end| end + 4));
    }
    let is_line = ["//", "#", ";"].iter().any(|sign| text.starts_with(sign));
    is_line.then(|| text.find('\n').unwrap_or(text.len()))
}

/// Quotes bare values such as `2,5` and `TRUE`, straightens curly quotes, and drops comments and a
/// comma that has nothing after it. Every line stays where it was.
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
            _ if let Some(length) = comment_length(rest) => {
                json.extend(rest[..length].matches('\n'));
                &rest[length..]
            }
            '}' | ']' => {
                if let Some(before) = json.trim_end().strip_suffix(',') {
                    json.remove(before.len());
                }
                json.push(first);
                after
            }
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
        // A note may have a sharp, and a division a stroke.
        '#' => text[..index].ends_with(char::is_whitespace),
        '/' => comment_length(&text[index..]).is_some(),
        _ => matches!(next, '\n' | '}' | ']' | '"'),
    };
    text.char_indices().find(ends).map_or(text.len(), |(index, _)| index)
}
