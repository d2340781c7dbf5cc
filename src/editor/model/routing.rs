//! Making, changing, muting and removing routes. Each is one step of undo.

use std::fmt;

use super::first_amount;
use super::gestures::Gestures;
use super::route_list::{Route, RouteList, choice_of, depth_of, is_zero};
use super::{relevance, targets};
use crate::dsp::settings::{Connection, Polarity, Source, Target, product_of_spans};
use crate::params::Id;

/// Where a macro that stood at zero is put when it gets its first route, so that the route is heard.
const FIRST_MACRO_TRAVEL: f32 = 0.5;

/// The envelope reaches its top only at full scale. With this Gain, a kick at −6 dBFS ducks all the way.
const DUCKING_GAIN_DB: f64 = 6.0;

/// A route needs a lane, and all are taken. It displays as a sentence for the user.
#[derive(Debug)]
pub struct NoFreeLane;

impl fmt::Display for NoFreeLane {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("All eight numbered routes are in use. Remove one to make room.")
    }
}

/// Whether one amount means much the same from either source.
fn are_alike(a: Source, b: Source) -> bool {
    a.is_an_lfo() == b.is_an_lfo() && (a == Source::Key) == (b == Source::Key)
}

impl Gestures {
    pub(super) fn route_list(&self) -> RouteList {
        RouteList::new(|id| self.travel(id), &self.parameters.patch())
    }

    /// The route whose amount is this parameter, if it is one.
    pub fn route(&self, id: Id) -> Option<Route> {
        id.row().and_then(|_| self.route_list().get(id))
    }

    /// The routes that the window shows. A fixed one stays while a gesture takes it through zero.
    pub fn routes(&self) -> Vec<Route> {
        let list = self.route_list();
        let is_shown = |&id: &Id| list.is_in_use(id) || !is_zero(id, self.origin(id));
        Id::amounts().filter(is_shown).filter_map(|id| list.get(id)).collect()
    }

    /// Whether a source's fixed route to the cutoffs is free to take, or is the route `own` already.
    pub fn can_shift(&self, source: Source, own: Option<Id>) -> bool {
        depth_of(source).is_some_and(|id| own == Some(id) || !self.route_list().is_in_use(id))
    }

    /// Whether a new route to this target is best made as its source's fixed route. With one filter, a
    /// route to Cutoff does just what that does.
    fn is_for_depth(&self, target: Target) -> bool {
        target == Target::Cutoff && !self.settings().has_second()
    }

    /// The travel that a new route is sized from. Routes add up, and a resonance grows ever faster along
    /// its travel, so there it is the highest that the other routes reach, less the one `replaced`.
    fn starting_point(&self, target: Target, replaced: Option<Id>) -> f64 {
        let rise =
            |route: &Route| product_of_spans(route.connection.extent(), [route.amount; 2])[1];
        let is_added = |it: &&Route| it.connection.target == target && Some(it.id) != replaced;
        let added = match Target::RESONANCES.contains(&target) {
            true => self.routes().iter().filter(is_added).map(rise).sum(),
            false => 0.0,
        };
        (self.knob(target) + added).min(1.0)
    }

    /// Makes a route that is heard at once, or unmutes it if it is there already. Returns its amount's
    /// parameter.
    pub fn add_route(&mut self, source: Source, target: Target) -> Result<Id, NoFreeLane> {
        let mut list = self.route_list();
        let mut target = targets::in_force(target, &self.settings());
        if self.is_for_depth(target)
            && depth_of(source).is_some()
            && list.find(source, target).is_none()
        {
            target = Target::CutoffShift;
        }
        if let Some(route) = list.find(source, target) {
            list.unmute(route);
            self.store_routes(&list, None);
            return Ok(route.id);
        }
        let id = match depth_of(source).filter(|_| target == Target::CutoffShift) {
            Some(depth) => depth,
            None => self.take_lane(&list)?,
        };
        let (polarity, amount) =
            first_amount::of(source, target, self.starting_point(target, None));
        let connection = Connection { source, target, polarity };
        let route = Route { id, connection, amount, is_muted: false };
        list.put(route);
        list.unmute(route);
        self.store_routes(&list, self.readied_source(connection));
        Ok(id)
    }

    /// Gives a route another source, target or range, and returns the parameter that its amount then is.
    /// A fixed route that cannot hold them moves to a lane. The amount starts afresh if its meaning changes.
    pub fn change_route(&mut self, old: Route, wanted: Connection) -> Result<Id, NoFreeLane> {
        let mut list = self.route_list();
        let Connection { source, mut target, .. } = wanted;
        let has_new_knob = Id::of_target(target) != Id::of_target(old.connection.target);
        let starts_afresh = has_new_knob || !are_alike(source, old.connection.source);
        let asks_for_a_depth = target == Target::CutoffShift && old.connection.target != target;
        let could_be_a_depth =
            starts_afresh || asks_for_a_depth || wanted.polarity == Polarity::Both;
        if could_be_a_depth && self.is_for_depth(target) && self.can_shift(source, None) {
            target = Target::CutoffShift;
        }
        let mut new = Route { connection: Connection { target, ..wanted }, ..old };
        if starts_afresh {
            (new.connection.polarity, new.amount) =
                first_amount::of(source, target, self.starting_point(target, Some(old.id)));
        }
        let fixed_place = match target {
            _ if !could_be_a_depth => None,
            Target::CutoffShift => {
                depth_of(source).filter(|_| self.can_shift(source, Some(old.id)))
            }
            _ if source != old.connection.source || choice_of(target).is_none() => None,
            _ => old.id.target_choice().map(|_| old.id),
        };
        if let Some(id) = fixed_place.filter(|&id| Route { id, ..new }.can_hold(new.amount)) {
            (new.id, new.connection.polarity) = (id, Polarity::Both);
        } else {
            if old.id.route_index().is_none() {
                new.id = self.take_lane(&list)?;
            }
            if target == Target::CutoffShift {
                new.connection.target = Target::Cutoff;
            }
        }
        self.replace_route(&mut list, old, new);
        Ok(new.id)
    }

    /// Moves a fixed route to the cutoff into a lane, with an amount that only a lane can hold.
    pub(super) fn move_to_a_lane(&mut self, old: Route, amount: f64) -> Result<(), NoFreeLane> {
        let mut list = self.route_list();
        let connection = Connection { target: Target::Cutoff, ..old.connection };
        let new = Route { id: self.take_lane(&list)?, connection, amount, ..old };
        self.replace_route(&mut list, old, new);
        Ok(())
    }

    /// A route that changes its place takes its lock along. If it was a Depth, the routes that turned it
    /// go, since they would bring it back.
    fn replace_route(&mut self, list: &mut RouteList, old: Route, new: Route) {
        if new.id != old.id {
            let is_locked = self.locked().contains(&old.id);
            let left = list.in_use().into_iter().filter(|route| route.goes_with(old.id));
            left.for_each(|route| self.clear_with_lock(list, route.id));
            if is_locked {
                self.carry_lock(new.id, true);
            }
        }
        list.put(new);
        self.store_routes(list, self.readied_source(new.connection));
    }

    /// Whether a route is muted, or turns a Depth that is.
    pub fn is_silenced(&self, id: Id) -> bool {
        self.parameters.patch().muted.silenced(&self.parameters.connections()).contains(id)
    }

    pub fn set_muted(&mut self, route: Route, is_muted: bool) {
        let mut list = self.route_list();
        list.put(Route { is_muted, ..route });
        self.store_routes(&list, None);
    }

    /// Removes a route, and with a Depth the routes that turn it.
    pub fn remove_route(&mut self, id: Id) {
        self.remove_routes(|route| route.goes_with(id));
    }

    /// Removes the second LFO's routes, and those to its speed, and lets its tab go.
    pub fn remove_lfo_2(&mut self) {
        self.remove_routes(|Route { connection, .. }| {
            connection.source == Source::Lfo2
                || matches!(connection.target, Target::Lfo2Rate | Target::Lfo2Division)
        });
        self.edit_view(|view| view.has_lfo_2 = false);
    }

    fn remove_routes(&mut self, is_removed: impl Fn(&Route) -> bool) {
        let mut list = self.route_list();
        for route in list.in_use().into_iter().filter(is_removed) {
            self.clear_with_lock(&mut list, route.id);
        }
        self.store_routes(&list, None);
    }

    /// The lock stays if the side that is not heard still has a route in that lane.
    fn clear_with_lock(&mut self, list: &mut RouteList, id: Id) {
        list.clear(id);
        if !self.reserved_lanes().contains(&id) {
            self.carry_lock(id, false);
        }
    }

    /// Chooses the lane for a new route, and takes off any lock that an earlier route has left on it.
    fn take_lane(&mut self, list: &RouteList) -> Result<Id, NoFreeLane> {
        let reserved = self.reserved_lanes();
        let id =
            list.vacant_lane(&self.parameters.view().freed_lanes, &reserved).ok_or(NoFreeLane)?;
        self.carry_lock(id, false);
        Ok(id)
    }

    /// A knob to turn so that a source's first route is heard well. A source that is in use is left alone.
    fn readied_source(&self, connection: Connection) -> Option<(Id, f32)> {
        let (id, travel) = match (connection.source, connection.target) {
            (Source::Macro1, _) => (Id::Macro1, FIRST_MACRO_TRAVEL),
            (Source::Macro2, _) => (Id::Macro2, FIRST_MACRO_TRAVEL),
            (Source::Envelope, Target::Volume) => {
                (Id::EnvGain, Id::EnvGain.spec().kind.travel(DUCKING_GAIN_DB))
            }
            _ => return None,
        };
        let is_untouched = self.travel(id) == id.default_travel() && !self.locked().contains(&id);
        let is_idle = !relevance::has_effect(id, &self.settings(), false)
            && self.routes().iter().all(|route| route.connection.source != connection.source);
        (is_untouched && is_idle).then_some((id, travel))
    }

    /// Makes `list` the routes, and turns one more `knob`, as one step.
    fn store_routes(&mut self, list: &RouteList, knob: Option<(Id, f32)>) {
        let mut patch = self.parameters.patch();
        let before = patch.routes.0;
        let mut travels = list.store(&mut patch);
        travels.extend(knob);
        if before.iter().chain(&patch.routes.0).flatten().any(|it| it.source == Source::Lfo2) {
            self.edit_view(|view| view.has_lfo_2 = true);
        }
        self.set_with_patch(&travels, &patch);
    }
}
