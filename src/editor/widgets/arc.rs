//! The arcs around a knob. Each shows how far a route turns it, and can be dragged to set that.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2};

use crate::params::Id;

/// The angle that a knob's travel covers.
const SWEEP: f32 = 1.5 * PI;
/// There is room for so many rings, and any more arcs lie on the outermost.
const RINGS: usize = 3;
const RING_GAP: f32 = 3.0;
/// How far beyond a knob's radius its arcs can be caught.
pub const REACH: f32 = 11.0;
/// How far beyond either of its ends an arc can be caught, as travel.
const END_MARGIN: f32 = 0.04;

pub struct RouteArc {
    /// The parameter of the route's amount.
    pub id: Id,
    pub colour: Color32,
    /// The least and the most travel that the route takes the knob to.
    pub span: [f32; 2],
    /// How far the amount's parameter must travel to take the arc's end up through the knob's whole travel.
    pub gearing: f32,
    /// The amount, as its row shows it.
    pub text: String,
    pub help: String,
}

/// Where a knob lies.
#[derive(Clone, Copy)]
pub struct Dial {
    pub centre: Pos2,
    pub radius: f32,
}

impl Dial {
    /// The place of a travel, at some distance from the centre.
    pub fn point(self, travel: f32, distance: f32) -> Pos2 {
        self.centre + distance * Vec2::angled((travel - 0.5) * SWEEP - PI / 2.0)
    }

    /// The distance from the centre of the arc at this index.
    pub fn ring(self, index: usize) -> f32 {
        self.radius + 2.5 + RING_GAP * index.min(RINGS - 1) as f32
    }

    /// Paints an arc with round ends between two travels.
    pub fn paint_arc(self, painter: &Painter, [from, to]: [f32; 2], distance: f32, stroke: Stroke) {
        let steps = ((to - from).abs() * 48.0).ceil().max(1.0);
        let points = (0..=steps as usize)
            .map(|step| self.point(from + (to - from) * step as f32 / steps, distance));
        painter.add(Shape::line(points.collect(), stroke));
        for end in [from, to] {
            painter.circle_filled(self.point(end, distance), stroke.width / 2.0, stroke.color);
        }
    }

    /// The arc that is nearest to a `pointer` just outside the knob. Of two on one ring it is the shorter,
    /// which could not be caught otherwise.
    pub fn arc_at(self, arcs: &[RouteArc], pointer: Pos2) -> Option<&RouteArc> {
        let offset = pointer - self.centre;
        let distance = offset.length();
        let from_the_top = (offset.angle() + 1.5 * PI).rem_euclid(TAU) - PI;
        let travel = 0.5 + from_the_top / SWEEP;
        let is_beside = |arc: &RouteArc| {
            (self.radius..=self.radius + REACH).contains(&distance)
                && (arc.span[0] - END_MARGIN..=arc.span[1] + END_MARGIN).contains(&travel)
        };
        let miss = |&(index, arc): &(usize, &RouteArc)| {
            (self.ring(index) - distance).abs() + 0.1 * (arc.span[1] - arc.span[0])
        };
        let beside = arcs.iter().enumerate().filter(|(_, arc)| is_beside(arc));
        beside.min_by(|a, b| miss(a).total_cmp(&miss(b))).map(|(_, arc)| arc)
    }
}
