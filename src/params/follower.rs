//! The audio thread's copy of the values, which the host's events move from frame to frame.

use arrayvec::ArrayVec;
use enumset::EnumSet;

use super::store::Parameters;
use super::table::Id;
use crate::dsp::drawn::Wave;
use crate::dsp::settings::Settings;

pub struct Follower {
    pub settings: Settings,
    /// Each parameter's plain value, without the host's modulation.
    plains: [f32; Id::ALL.len()],
    /// The parameters that events have moved, and that the store has yet to hear of.
    unstored: EnumSet<Id>,
    /// The amounts that muting takes for zero.
    silenced: EnumSet<Id>,
    has_news: bool,
}

impl Follower {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            settings: parameters.settings(),
            plains: Id::ALL.map(|id| parameters.get(id).plain()),
            unstored: EnumSet::empty(),
            silenced: parameters.silenced(),
            has_news: false,
        }
    }

    pub fn travel(&self, parameters: &Parameters, id: Id) -> f32 {
        parameters.get(id).travel_at(self.plains[id as usize])
    }

    /// Takes up what has changed in the store, and gives new drawn waves to `set_waves`. Returns whether the
    /// settings have changed.
    #[inline]
    pub fn follow(&mut self, parameters: &Parameters, set_waves: impl FnOnce([&Wave; 2])) -> bool {
        parameters.has_changes() && self.take_changes(parameters, set_waves)
    }

    #[inline(never)]
    fn take_changes(
        &mut self,
        parameters: &Parameters,
        set_waves: impl FnOnce([&Wave; 2]),
    ) -> bool {
        let read = |changed: EnumSet<Id>| -> ArrayVec<(Id, f32), { Id::ALL.len() }> {
            changed.iter().map(|id| (id, parameters.get(id).plain())).collect()
        };
        let Some((changes, patch)) = parameters.take_changes(read) else { return false };
        let mut has_changed = false;
        if let Some(patch) = &patch {
            set_waves(patch.waves());
            let routes = self.settings.routes;
            self.settings.connect(&patch.routes.0);
            let silenced = patch.muted.silenced(&patch.routes.0);
            for id in std::mem::replace(&mut self.silenced, silenced) ^ silenced {
                self.update_settings(parameters, id);
            }
            has_changed = routes != self.settings.routes;
        }
        for (id, plain) in changes {
            has_changed |= self.take(parameters, id, plain);
        }
        has_changed
    }

    /// Returns whether anything changed. What is not a number does not.
    #[inline]
    pub fn set(&mut self, parameters: &Parameters, id: Id, travel: f32) -> bool {
        if !travel.is_finite() {
            return false;
        }
        self.unstored |= id;
        self.take(parameters, id, parameters.get(id).plain_at(travel))
    }

    /// Returns whether anything changed. What is not a number does not.
    pub fn modulate(&mut self, parameters: &Parameters, id: Id, travel: f32) -> bool {
        let changes =
            id.is_automatable() && travel.is_finite() && travel != parameters.modulation(id);
        if changes {
            self.has_news = true;
            parameters.set_modulation(id, travel);
            self.update_settings(parameters, id);
        }
        changes
    }

    /// Ends a block: only the last of its values is of any use to the editor and the saved state.
    /// Returns whether there is anything new to show.
    #[inline]
    pub fn store(&mut self, parameters: &Parameters) -> bool {
        for id in std::mem::take(&mut self.unstored) {
            parameters.get(id).store(self.plains[id as usize]);
        }
        std::mem::take(&mut self.has_news)
    }

    #[inline]
    fn take(&mut self, parameters: &Parameters, id: Id, plain: f32) -> bool {
        let changes = plain != std::mem::replace(&mut self.plains[id as usize], plain);
        if changes {
            self.has_news = true;
            self.update_settings(parameters, id);
        }
        changes
    }

    /// Puts a parameter's value into the settings, as it is to be heard.
    #[inline]
    fn update_settings(&mut self, parameters: &Parameters, id: Id) {
        let value = match self.silenced.contains(id) {
            true => 0.0,
            false => parameters.modulated(id, self.plains[id as usize]),
        };
        (id.spec().set)(&mut self.settings, value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_is_heard_whole_or_not_at_all() {
        let parameters = Parameters::default();
        let mut follower = Follower::new(&parameters);
        parameters.together(|| {
            parameters.set_travel(Id::Guard, 0.0);
            assert!(!follower.follow(&parameters, |_| ()));
            parameters.set_travel(Id::Mix, 0.5);
        });
        assert!(follower.settings.guard);
        assert!(follower.follow(&parameters, |_| ()));
        assert_eq!((follower.settings.guard, follower.settings.output.mix), (false, 0.5));
    }
}
