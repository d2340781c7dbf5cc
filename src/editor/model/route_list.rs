//! Every route as the window shows it: one list, in which a fixed route is like any other.
//!
//! A free route lies in one of eight lanes, which hosts call Route 1 to Route 8. A fixed route has a
//! source of its own, and its amount is a parameter such as LFO Depth.

use crate::dsp::settings::{
    self, CUTOFF_OCTAVES, Connection, Connections, Polarity, Source, Target,
};
use crate::params::{Id, Kind, Muted, Patch, Unit, choices};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    /// The parameter of its amount.
    pub id: Id,
    pub connection: Connection,
    /// A share of the target's travel, from −1 to 1. Muting leaves it as it is.
    pub amount: f64,
    pub is_muted: bool,
}

impl Route {
    /// It is −1 if a greater amount takes the target further down, and otherwise 1.
    pub fn direction(self) -> f64 {
        if self.connection.polarity == Polarity::Down { -1.0 } else { 1.0 }
    }

    /// The travel of its parameter that gives it this amount, or the nearest that it can have.
    pub fn travel_for(self, amount: f64) -> f32 {
        self.id.spec().kind.travel(amount * units_per_share(self.id))
    }

    /// Whether its parameter reaches as far as this amount.
    pub fn can_hold(self, amount: f64) -> bool {
        let held = self.id.spec().kind.value(self.travel_for(amount)) / units_per_share(self.id);
        (held - amount).abs() < 1e-3
    }

    /// How far its parameter travels while its amount grows by 1.
    pub fn travel_per_share(self) -> f64 {
        let range = self.id.spec().kind.range();
        units_per_share(self.id) / (range.max - range.min)
    }

    /// Whether it is the route whose amount is `id`, or turns that amount.
    pub fn goes_with(self, id: Id) -> bool {
        self.id == id || Id::of_target(self.connection.target) == id
    }

    pub fn joins(self, source: Source, target: Target) -> bool {
        (self.connection.source, self.connection.target) == (source, target)
    }
}

/// An amount's parameter is in octaves or in percent. This is how many of them span the target's travel.
fn units_per_share(id: Id) -> f64 {
    match id.spec().kind {
        Kind::Number(_, Unit::Octaves) => CUTOFF_OCTAVES,
        _ => 100.0,
    }
}

/// Whether an amount's parameter stands at zero, but for a host's rounding.
pub fn is_zero(id: Id, travel: f32) -> bool {
    (travel - id.default_travel()).abs() < 1e-6
}

/// The amount of the fixed route from a source to the cutoffs, if it has one.
pub fn depth_of(source: Source) -> Option<Id> {
    let wanted = Some(Connection::new(source, Target::CutoffShift));
    let mut fixed = Id::FIXED_ROUTES.into_iter();
    fixed.find(|&(_, row)| settings::Route::unused(row).connection == wanted).map(|(id, _)| id)
}

/// The index of a target among those that the LFO's and the envelope's Amount can have.
pub fn choice_of(target: Target) -> Option<f64> {
    choices::TARGETS.index_of(target)
}

/// A copy of a sound's routes, which can be changed and then stored as a whole.
pub struct RouteList {
    travels: [f32; Id::ALL.len()],
    connections: Connections,
    muted: Muted,
}

impl RouteList {
    pub fn new(travel: impl Fn(Id) -> f32, patch: &Patch) -> Self {
        Self { travels: Id::ALL.map(travel), connections: patch.routes.0, muted: patch.muted }
    }

    /// Writes the routes into a patch, and returns the travels that go with it.
    pub fn store(&self, patch: &mut Patch) -> Vec<(Id, f32)> {
        patch.routes.0 = self.connections;
        patch.muted = self.muted;
        let ids = Id::amounts().chain(Id::amounts().filter_map(Id::target_choice));
        ids.map(|id| (id, self.travels[id as usize])).collect()
    }

    fn value(&self, id: Id) -> f64 {
        id.spec().kind.value(self.travels[id as usize])
    }

    /// The route whose amount is `id`. A fixed one is there even while it is not in use.
    pub fn get(&self, id: Id) -> Option<Route> {
        let mut connection = match id.route_index() {
            Some(lane) => self.connections[lane]?,
            None => settings::Route::unused(id.row()?).connection?,
        };
        if let Some(choice) = id.target_choice() {
            connection.target = choices::TARGETS.pick(self.value(choice));
        }
        let amount = self.value(id) / units_per_share(id);
        Some(Route { id, connection, amount, is_muted: self.muted.0.contains(id) })
    }

    /// A fixed route is in use while it has an amount, is muted, or is a Depth that another route turns.
    pub fn is_in_use(&self, id: Id) -> bool {
        if let Some(lane) = id.route_index() {
            return self.connections[lane].is_some();
        }
        !is_zero(id, self.travels[id as usize])
            || self.muted.0.contains(id)
            || self.connections.iter().flatten().any(|it| Id::of_target(it.target) == id)
    }

    pub fn in_use(&self) -> Vec<Route> {
        Id::amounts().filter(|&id| self.is_in_use(id)).filter_map(|id| self.get(id)).collect()
    }

    pub fn find(&self, source: Source, target: Target) -> Option<Route> {
        self.in_use().into_iter().find(|route| route.joins(source, target))
    }

    /// The lane for a new route. Its host may still hold the automation of a route that was removed, so
    /// it is one that was never `freed`, or else the one that was freed first. An empty lane that has an
    /// amount is being automated, and comes later still. The `reserved` ones come last.
    pub fn vacant_lane(&self, freed: &[usize], reserved: &[Id]) -> Option<Id> {
        let vacant = Id::ROUTES.into_iter().enumerate().filter(|&(_, id)| !self.is_in_use(id));
        let rank = |&(lane, id): &(usize, Id)| {
            let is_automated = !is_zero(id, self.travels[id as usize]);
            (reserved.contains(&id), is_automated, freed.iter().position(|&it| it == lane))
        };
        vacant.min_by_key(rank).map(|(_, id)| id)
    }

    /// Puts a route in the place that its `id` names, which must be able to hold its connection.
    pub fn put(&mut self, route: Route) {
        let id = route.id;
        if self.get(id).is_none_or(|old| old.amount != route.amount) {
            self.travels[id as usize] = route.travel_for(route.amount);
        }
        if let Some(lane) = id.route_index() {
            self.connections[lane] = Some(route.connection);
        }
        if let Some((choice, index)) = id.target_choice().zip(choice_of(route.connection.target)) {
            self.travels[choice as usize] = choice.spec().kind.travel(index);
        }
        self.muted.0 = if route.is_muted { self.muted.0 | id } else { self.muted.0 - id };
    }

    /// Unmutes a route, and the Depth that it turns, which would keep it silent.
    pub fn unmute(&mut self, route: Route) {
        self.muted.0 -= route.id | Id::of_target(route.connection.target);
    }

    pub fn clear(&mut self, id: Id) {
        self.travels[id as usize] = id.default_travel();
        self.muted.0.remove(id);
        if let Some(lane) = id.route_index() {
            self.connections[lane] = None;
        }
    }
}
