//! Dead keys. baseview composes none on X11: it gives an empty text for each, and then the bare letter.

use std::collections::VecDeque;

use egui::Event;
use unicode_normalization::char::compose;

/// The first of X11's dead keys.
const DEAD_GRAVE: u32 = 0xFE50;
/// From there on: each one's combining mark, and what it types before a space.
const ACCENTS: [(char, char); 13] = [
    ('\u{300}', '`'),
    ('\u{301}', '´'),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{304}', '¯'),
    ('\u{306}', '˘'),
    ('\u{307}', '˙'),
    ('\u{308}', '¨'),
    ('\u{30A}', '˚'),
    ('\u{30B}', '˝'),
    ('\u{30C}', 'ˇ'),
    ('\u{327}', '¸'),
    ('\u{328}', '˛'),
];

#[derive(Default)]
pub struct Accents {
    /// Those that have been pressed, and whose empty texts are yet to come.
    pressed: VecDeque<(char, char)>,
    waiting: Option<(char, char)>,
}

impl Accents {
    pub fn press(&mut self, symbol: u32) {
        self.pressed.extend(ACCENTS.get(symbol.wrapping_sub(DEAD_GRAVE) as usize));
    }

    /// Puts each on the letter that follows it.
    pub fn apply(&mut self, events: &mut [Event]) {
        for event in events {
            let Event::Text(text) = event else { continue };
            let Some(letter) = text.chars().next() else {
                self.waiting = self.pressed.pop_front();
                continue;
            };
            let Some((mark, alone)) = self.waiting.take() else { continue };
            *text = match compose(letter, mark) {
                Some(accented) => accented.into(),
                None if letter == ' ' => alone.into(),
                None => format!("{alone}{text}"),
            };
        }
    }
}

#[test]
fn each_accent_finds_its_letter_however_many_share_a_frame() {
    let texts = |texts: [&str; 7]| texts.map(|text| Event::Text(text.to_owned()));
    let (mut accents, mut events) = (Accents::default(), texts(["e", "", "e", "", " ", "", "q"]));
    [0xFE51, 0x65, 0xFE52, 0xFE50].into_iter().for_each(|symbol| accents.press(symbol));
    accents.apply(&mut events);
    assert_eq!(events, texts(["e", "", "é", "", "^", "", "`q"]));
}
