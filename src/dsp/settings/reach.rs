//! How far the routes can take each target from where its knob stands.

use super::{CUTOFF_OCTAVES, Connection, Connections, Row, Settings, Source, Target};

impl Settings {
    /// Gives the free routes their sources and targets.
    pub fn connect(&mut self, connections: &Connections) {
        for (row, &connection) in Row::FREE.into_iter().zip(connections) {
            self.routes[row].connection = connection;
        }
    }

    /// Where a target's knob stands, in its unit.
    pub fn value(&self, target: Target) -> f64 {
        (target.knob().value)(self)
    }

    /// Where a target's knob stands, as its travel.
    pub fn travel(&self, target: Target) -> f64 {
        target.range().travel(self.value(target))
    }

    /// The routes that move a target, each with its amount.
    pub fn routes_to(&self, target: Target) -> impl Iterator<Item = (Connection, f64)> {
        self.active_routes_where(move |connection| connection.target == target)
    }

    /// The routes that can move their targets, each with its amount.
    pub fn active_routes(&self) -> impl Iterator<Item = (Connection, f64)> {
        self.active_routes_where(|_| true)
    }

    /// A Depth of zero is active while another route can turn it up. That takes a search, so it is asked
    /// only of the routes that are `wanted`: a CLAP host has the tail computed after every block of a sweep.
    fn active_routes_where(
        &self,
        wanted: impl Fn(Connection) -> bool,
    ) -> impl Iterator<Item = (Connection, f64)> {
        let is_turned_up = |depth: Target| {
            self.routes.values().any(|route| route.amount != 0.0 && route.target() == Some(depth))
        };
        let routes = self.routes.values().filter_map(|it| Some((it.connection?, it.amount)));
        routes.filter(move |&(it, amount)| {
            wanted(it) && (amount != 0.0 || it.depth().is_some_and(is_turned_up))
        })
    }

    pub fn is_routed(&self, target: Target) -> bool {
        self.routes_to(target).next().is_some()
    }

    pub fn uses(&self, source: Source) -> bool {
        self.active_routes_where(|connection| connection.source == source).next().is_some()
    }

    /// A target's travel with what the macros add to it, if any is routed there. It may lie beyond the ends.
    pub fn travel_with_macros(&self, target: Target) -> Option<f64> {
        let routes = self.routes_to(target);
        let added =
            routes.filter_map(|(it, amount)| Some(amount * self.macros[it.source.macro_index()?]));
        Some(added.reduce(|sum, more| sum + more)? + self.travel(target))
    }

    /// The settings as if a hand had turned what the macros turn, for the knobs where that matters: those
    /// that can let a hidden ring out, and DJ's Sweep.
    pub fn with_macros_on_the_knobs(&self) -> Self {
        let value = |target: Target| match self.travel_with_macros(target) {
            Some(travel) => target.range().value(travel),
            None => self.value(target),
        };
        let mut turned = *self;
        turned.filters[0].sweep = value(Target::Sweep);
        turned.filters[0].morph = value(Target::Morph);
        turned.filters[0].q = value(Target::Resonance);
        turned.filters[1].q = value(Target::Resonance2);
        turned.output.mix = value(Target::Mix);
        turned
    }

    /// The lowest and the highest travel that the routes can take a target to, on any key.
    pub fn reach(&self, target: Target) -> [f64; 2] {
        self.reach_on_key(target, None)
    }

    /// The lowest and the highest travel that the routes can take a target to, while the tracked note
    /// lies so many octaves above middle C. A macro counts where it stands.
    pub fn reach_on_key(&self, target: Target, key_octaves: Option<f64>) -> [f64; 2] {
        let mut reach = [self.travel(target); 2];
        for (connection, amount) in self.routes_to(target) {
            let extent = match (connection.source, key_octaves) {
                (Source::Key, Some(octaves)) => [octaves / CUTOFF_OCTAVES; 2],
                (Source::Macro1, _) => [self.macros[0]; 2],
                (Source::Macro2, _) => [self.macros[1]; 2],
                _ => connection.extent(),
            };
            let amounts = connection.depth().map_or([amount; 2], |depth| {
                self.values_on_key(depth, key_octaves).map(|octaves| octaves / CUTOFF_OCTAVES)
            });
            let [least, most] = product_of_spans(extent, amounts);
            reach = [reach[0] + least, reach[1] + most];
        }
        reach.map(|travel| target.limited(travel))
    }

    /// The ends of [`Self::reach_on_key`] for a knob, in its unit.
    pub fn values_on_key(&self, target: Target, key_octaves: Option<f64>) -> [f64; 2] {
        match self.is_routed(target) {
            true => self.reach_on_key(target, key_octaves).map(|it| target.range().value(it)),
            false => [self.value(target); 2],
        }
    }
}

/// The least and the most that a product can be, given the ends of each factor's span.
pub fn product_of_spans([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    let products = [a * c, a * d, b * c, b * d].into_iter();
    [products.clone().fold(f64::MAX, f64::min), products.fold(f64::MIN, f64::max)]
}
