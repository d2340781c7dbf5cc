//! What the panels need to know on one frame.

use egui::Ui;
use enumset::EnumSet;

use crate::analysis::Monitor;
use crate::dsp::Snapshot;
use crate::dsp::settings::{Polarity, Row, Settings, Target, product_of_spans};
use crate::editor::model::division::Doubled;
use crate::editor::model::{Gestures, Route, relevance};
use crate::editor::theme;
use crate::editor::widgets::arc::RouteArc;
use crate::editor::widgets::source;
use crate::params::routes::source_words;
use crate::params::{Id, Patch, settings_from};

pub struct Scene<'a> {
    pub monitor: &'a Monitor,
    /// The settings and the travels include a host's own modulation.
    pub settings: Settings,
    pub patch: Patch,
    pub routes: Vec<Route>,
    travels: [f32; Id::ALL.len()],
    /// The parameters that the host modulates.
    modulated: EnumSet<Id>,
}

impl<'a> Scene<'a> {
    pub fn new(gestures: &Gestures, monitor: &'a Monitor) -> Self {
        let offset = |id| gestures.parameters.modulation(id);
        let travels = Id::ALL.map(|id| (gestures.travel(id) + offset(id)).clamp(0.0, 1.0));
        Self {
            monitor,
            patch: gestures.parameters.patch(),
            routes: gestures.routes(),
            settings: gestures
                .parameters
                .settings_with(|id| id.spec().kind.value(travels[id as usize])),
            travels,
            modulated: Id::ALL.into_iter().filter(|&id| offset(id) != 0.0).collect(),
        }
    }

    pub fn has_effect(&self, id: Id) -> bool {
        !self.is_muted(id)
            && relevance::has_effect(id, &self.settings, self.monitor.meters.len() == 1)
    }

    /// Whether it is the amount of a muted route.
    pub fn is_muted(&self, id: Id) -> bool {
        self.patch.muted.0.contains(id)
    }

    /// Whether it makes the sound differ from a fresh instance's.
    pub fn is_active(&self, id: Id) -> bool {
        let is_routed = id.target().is_some_and(|target| self.settings.is_routed(target));
        (self.is_turned(id) || is_routed) && self.has_effect(id)
    }

    /// Whether it is away from its default.
    pub fn is_turned(&self, id: Id) -> bool {
        (self.travels[id as usize] - id.default_travel()).abs() > 1e-6
    }

    /// Shows a control, dimmed if it has no effect at present.
    pub fn dimmed<R>(&self, ui: &mut Ui, id: Id, show: impl FnOnce(&mut Ui) -> R) -> R {
        theme::dimmed(ui, self.settings.bypass || !self.has_effect(id), show)
    }

    /// The travel that modulation has taken a knob's left and right to, if anything moves it.
    pub fn taken_to(&self, id: Id) -> Option<[f32; 2]> {
        let settings = &self.settings;
        let Snapshot { sides, motion, .. } = &self.monitor.running;
        let travel = |value: f64| id.spec().kind.travel(value);
        // Smoothing also leaves the running cutoff behind the knob, but that is not modulation.
        let moves_cutoff =
            [Target::CutoffShift, Target::Spread].into_iter().any(|it| settings.is_routed(it))
                || id.target().is_some_and(|it| settings.is_routed(it))
                || settings.filters[0].spread_octaves != 0.0;
        let cutoffs = |filter: usize| {
            let [left, right] = sides.each_ref().map(|side| side.cutoffs_hz().nth(filter));
            Some([left?, right?].map(travel)).filter(|_| moves_cutoff)
        };
        // An amount shows what its source is adding now, on the way from zero to its value.
        let added = |row: Row, source: f64| {
            self.is_turned(id).then(|| [travel(source * settings.routes[row].octaves()); 2])
        };
        let by_source = match id {
            Id::Cutoff => cutoffs(0),
            Id::Cutoff2 => cutoffs(1),
            Id::Velocity => added(Row::Velocity, motion.expression.velocity),
            Id::Pressure => added(Row::Pressure, motion.expression.pressure),
            Id::ModWheel => added(Row::ModWheel, motion.expression.mod_wheel),
            Id::LfoDivision | Id::Lfo2Division => self.division(id).map(|it| [it.travel(); 2]),
            _ => id.target().and_then(|target| motion.travels[target]),
        };
        by_source.or(self.modulated.contains(id).then_some([self.travels[id as usize]; 2]))
    }

    /// What routes have made of a Division, while any moves it. While no audio runs, only macros count.
    pub fn division(&self, id: Id) -> Option<Doubled> {
        let target = id.target().filter(|&it| self.settings.is_routed(it))?;
        let running = self.monitor.running.motion.travels[target].map(|[left, _]| f64::from(left));
        let way = running.or_else(|| self.settings.travel_with_macros(target));
        Some(self.doubled(id, way.unwrap_or(0.0)))
    }

    fn doubled(&self, id: Id, way: f64) -> Doubled {
        Doubled::new(id.spec().kind.value(self.travels[id as usize]), way)
    }

    /// An arc for each route that moves this knob and is not muted.
    pub fn arcs(&self, id: Id, gestures: &Gestures) -> Vec<RouteArc> {
        let settings = &self.settings;
        let Some(target) = id.target() else { return Vec::new() };
        let filter = Target::CUTOFFS.iter().position(|&it| it == target);
        let follow = filter.map_or(0.0, |index| settings.filters[index].follow);
        let arc = |&route: &Route| {
            let Route { connection, .. } = route;
            // The share of the route's amount that reaches this knob.
            let share = match connection.target {
                Target::CutoffShift => follow,
                other => f64::from(other == target),
            };
            if share == 0.0 || route.is_muted {
                return None;
            }
            let amount = share * settings.routes[route.id.row()?].amount;
            let name = source_words(connection.source).name;
            let ways = product_of_spans(connection.extent(), [amount; 2]);
            let (span, text) = if target.has_ends() {
                let end = |way: f64| (settings.travel(target) + way).clamp(0.0, 1.0) as f32;
                (ways.map(end), gestures.amount_text(route))
            } else {
                let ends = ways.map(|way| self.doubled(id, way));
                let far = ends[usize::from(ways[1] >= -ways[0])];
                (ends.map(Doubled::travel), format!("to {}", far.name()))
            };
            // A swing is as wide either way up, so one that is upside down grows as its amount falls.
            let swings = connection.source.is_an_lfo() && connection.polarity == Polarity::Both;
            let sign = match swings {
                true if gestures.origin(route.id) < route.id.default_travel() => -1.0,
                true => 1.0,
                false => share.signum() * route.direction(),
            };
            Some(RouteArc {
                id: route.id,
                colour: source::colour(connection.source),
                span,
                gearing: (sign * route.travel_per_share()) as f32,
                help: format!("How far {name} moves it. Drag the arc to change that."),
                text,
            })
        };
        self.routes.iter().filter_map(arc).collect()
    }

    /// A target's value where its routes have taken it. While no audio runs, that is the middle of their reach.
    pub fn now(&self, target: Target) -> f64 {
        if !self.settings.is_routed(target) {
            return self.settings.value(target);
        }
        let [least, most] = self.settings.reach(target);
        let running = self.monitor.running.motion.travels[target].map(|[left, _]| f64::from(left));
        target.range().value(running.unwrap_or(0.5 * (least + most)).max(least).min(most))
    }

    /// The settings with Morph and Drive where modulation has taken their left side.
    pub fn reached(&self) -> Settings {
        settings_from(|id| {
            id.spec()
                .kind
                .value(self.taken_to(id).map_or(self.travels[id as usize], |[left, _]| left))
        })
    }
}
