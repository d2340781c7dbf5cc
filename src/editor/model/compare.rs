//! A/B. The parameters are always the side that is heard, and the other one waits in the view.

use super::gestures::Gestures;
use crate::params::{Id, Marks, Side};

fn heard(gestures: &Gestures) -> Side {
    let travels =
        Id::of_sound().map(|id| (id.spec().key.to_owned(), gestures.travel(id))).collect();
    Side { preset: gestures.marks().preset, travels }
}

/// Changes sides. The first time, the other side is a copy of this one.
pub fn switch(gestures: &mut Gestures) {
    let (old, marks) = (heard(gestures), gestures.marks());
    let new = marks.other_side.unwrap_or_else(|| old.clone());
    let travel =
        |id: Id| (id, new.travels.get(id.spec().key).copied().unwrap_or(id.default_travel()));
    let changes: Vec<_> =
        Id::of_sound().map(travel).filter(|&(id, travel)| travel != gestures.travel(id)).collect();
    gestures.set_together(&changes);
    gestures.set_marks(Marks {
        preset: new.preset,
        is_on_b: !marks.is_on_b,
        other_side: Some(old),
    });
}

/// Makes the other side a copy of this one.
pub fn copy(gestures: &mut Gestures) {
    gestures.set_marks(Marks { other_side: Some(heard(gestures)), ..gestures.marks() });
}
