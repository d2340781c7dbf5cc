//! Locks, which keep a control or a route as it is through our presets and through Vary.

use super::gestures::Gestures;
use super::route_list::{Route, RouteList};
use super::routing::NoFreeLane;
use crate::params::{Change, Id, Sound};

/// The other parameters that decide what a control shows, and that its lock must therefore keep too.
fn shown_with(id: Id) -> Vec<Id> {
    let (id, lfo) = id.as_of_first_lfo();
    match id {
        Id::Mode => vec![Id::Morph, Id::Type],
        Id::LfoShape => vec![Id::LfoDrawn.of_lfo(lfo)],
        Id::LfoRate | Id::LfoDivision => vec![Id::LfoSync.of_lfo(lfo)],
        Id::Band => vec![Id::Crossover],
        Id::Crossover => vec![Id::Band],
        _ => id.odd_switch().into_iter().collect(),
    }
}

impl Gestures {
    /// The locks that count. One that has no control to be seen on, as on an empty lane, does not.
    pub fn locked(&self) -> Vec<Id> {
        let mut ids: Vec<_> = {
            let view = self.parameters.view();
            Id::of_sound().filter(|&id| view.is_locked(id)).collect()
        };
        ids.retain(|&id| match id {
            Id::LfoTarget | Id::EnvTarget => false,
            _ => !id.is_only_in_the_list() || self.route_list().is_in_use(id),
        });
        ids
    }

    /// Every parameter that a lock keeps.
    pub(super) fn kept_by_locks(&self) -> Vec<Id> {
        self.locked().into_iter().flat_map(|id| shown_with(id).into_iter().chain([id])).collect()
    }

    pub fn toggle_lock(&mut self, id: Id) {
        let is_locked = self.parameters.view().is_locked(id);
        self.set_locked(id, !is_locked);
    }

    pub(super) fn set_locked(&mut self, id: Id, is_locked: bool) {
        let key = id.spec().key;
        self.edit_view(|view| match is_locked {
            true => view.locked.insert(key.to_owned()),
            false => view.locked.remove(key),
        });
    }

    /// Sets a route's lock as a part of the step that moves or removes the route.
    pub(super) fn carry_lock(&mut self, id: Id, is_locked: bool) {
        if self.parameters.view().is_locked(id) != is_locked {
            self.end_all();
            self.set_locked(id, is_locked);
            self.record(Change::Lock(id, [!is_locked, is_locked]));
        }
    }

    /// The lanes that hold a locked route on the side that is not heard. Both sides share the locks, so
    /// another route in such a lane would take the lock, or take it off.
    pub(super) fn reserved_lanes(&self) -> Vec<Id> {
        let view = self.parameters.view();
        let others = view.other_side.iter().flat_map(|side| side.patch.routes.0);
        let lanes = Id::ROUTES.into_iter().zip(others);
        lanes.filter(|&(id, route)| route.is_some() && view.is_locked(id)).map(|it| it.0).collect()
    }

    /// Gives a preset's sound each locked control and route as it is now. The error says that there was
    /// no room left for one of the preset's own routes, and the sound is then complete but for that.
    pub fn keep_locks(&mut self, sound: &mut Sound) -> Result<(), NoFreeLane> {
        let outcome = self.keep_locked_routes(sound);
        let patch = self.parameters.patch();
        for id in self.kept_by_locks() {
            sound.set_travel(id, self.travel(id));
            if let (Id::LfoDrawn, lfo) = id.as_of_first_lfo() {
                sound.patch.wave_mut(lfo).clone_from(patch.waves()[lfo]);
            }
        }
        outcome
    }

    /// A locked route keeps its lane, and replaces the preset's route between the same two ends. Any other
    /// route of the preset that is in its way moves to a free lane.
    fn keep_locked_routes(&mut self, sound: &mut Sound) -> Result<(), NoFreeLane> {
        let (locked, reserved) = (self.locked(), self.reserved_lanes());
        let kept: Vec<Route> = locked.iter().filter_map(|&id| self.route(id)).collect();
        let mut list = RouteList::new(|id| sound.travel(id), &sound.patch);
        let mut displaced = Vec::new();
        for route in list.in_use() {
            let (source, target) = (route.connection.source, route.connection.target);
            if kept.iter().any(|it| it.joins(source, target)) {
                list.clear(route.id);
            } else if locked.contains(&route.id) {
                displaced.push(route);
            } else if reserved.contains(&route.id) {
                list.clear(route.id);
                displaced.push(route);
            }
        }
        kept.into_iter().for_each(|route| list.put(route));
        let outcome = displaced.into_iter().try_for_each(|route| {
            let id = list.vacant_lane(&[], &reserved).ok_or(NoFreeLane)?;
            list.put(Route { id, ..route });
            Ok(())
        });
        // A lock that was left on an empty lane must not pass to the route that the preset puts there.
        for route in list.in_use().into_iter().filter(|route| !locked.contains(&route.id)) {
            self.set_locked(route.id, false);
        }
        for (id, travel) in list.store(&mut sound.patch) {
            sound.set_travel(id, travel);
        }
        outcome
    }
}
