//! Notes as hosts name them, in either format.

/// The number of the MIDI controller.
pub const RESET_ALL_CONTROLLERS: u8 = 121;

/// A note's key, and the host's ID for it. An expression may leave either open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NoteName {
    key: Option<u8>,
    id: Option<i32>,
}

impl NoteName {
    /// Both formats write −1 for what is left open.
    pub fn new(key: i16, id: i32) -> Self {
        Self { key: u8::try_from(key).ok(), id: (id != -1).then_some(id) }
    }

    /// `None` for a key that MIDI lacks.
    pub fn key(self) -> Option<u8> {
        self.key.filter(|&key| key < 128)
    }

    /// Whether an expression with this name is meant for `note`.
    pub fn addresses(self, note: Self) -> bool {
        match (self.id, note.id) {
            (Some(id), Some(other)) => id == other,
            (Some(_), None) => self.key.is_some() && self.key == note.key,
            (None, _) => self.key.is_none_or(|key| Some(key) == note.key),
        }
    }
}

/// The pitch wheel from −1 to 1, for MIDI's 0 to 16383. Its centre is 8192.
pub fn wheel(position: f64) -> f64 {
    let offset = position - 8192.0;
    offset / if offset > 0.0 { 8191.0 } else { 8192.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expression_finds_its_note_by_id_or_else_by_key() {
        let finds = |key, id, note| NoteName::new(key, id).addresses(note);
        let (with_id, without) = (NoteName::new(60, 7), NoteName::new(60, -1));
        assert!(finds(-1, 7, with_id) && finds(60, -1, with_id) && finds(-1, -1, with_id));
        assert!(!finds(60, 8, with_id) && !finds(61, -1, with_id));
        assert!(finds(60, 7, without) && !finds(-1, 7, without));
    }

    #[test]
    fn the_wheel_reaches_both_ends_and_rests_on_zero() {
        assert_eq!([0.0, 8192.0, 16383.0].map(wheel), [-1.0, 0.0, 1.0]);
    }
}
