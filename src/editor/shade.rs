//! Flat and graded colour, in shapes that are cheap without a graphics card.
//!
//! A software renderer colours each triangle's pixels in squares of 16, so a long, thin one costs
//! several times its area.

use egui::emath::GuiRounding;
use egui::{Color32, Mesh, Painter, Pos2, Rect, pos2};

/// A lower block would waste more than it saves.
const MIN_BLOCK_HEIGHT: f32 = 4.0;

/// Fills whole pixels, and so needs no slivers to soften its edges. It is never under one wide.
pub fn block(painter: &Painter, rect: Rect, colour: Color32) {
    let scale = painter.pixels_per_point();
    // A wide one is rounded edge by edge, so that no gap opens beside its neighbour.
    let size = if rect.size().min_elem() > 2.0 { rect.round_to_pixels(scale) } else { rect }.size();
    let size = size.round_to_pixels(scale).max(egui::Vec2::splat(1.0 / scale));
    let mut mesh = Mesh::default();
    mesh.add_colored_rect(Rect::from_min_size(rect.min.round_to_pixels(scale), size), colour);
    painter.add(mesh);
}

/// Fills down to the plot's floor, with an opacity that runs from its top to its bottom. The bulk is
/// made of wide blocks, and not of a column for each point.
pub fn under(
    painter: &Painter,
    plot: Rect,
    outline: &[Pos2],
    colour: Color32,
    [top, bottom]: [f32; 2],
) {
    let outline: Vec<_> = outline.iter().map(|it| pos2(it.x, plot.y_range().clamp(it.y))).collect();
    let mut mesh = Mesh::default();
    tile(&outline, plot.bottom(), &mut |corners| {
        let first = mesh.vertices.len() as u32;
        for corner in corners {
            let opacity = egui::remap(corner.y, plot.y_range(), top..=bottom);
            mesh.colored_vertex(corner, colour.gamma_multiply(opacity.max(0.0)));
        }
        mesh.add_triangle(first, first + 1, first + 2);
        mesh.add_triangle(first, first + 2, first + 3);
    });
    painter.add(mesh);
}

/// Covers the area between `outline` and `floor` with quadrilaterals, each clockwise from its top left.
fn tile(outline: &[Pos2], mut floor: f32, add: &mut impl FnMut([Pos2; 4])) {
    let &[left, .., right] = outline else { return };
    let base = [pos2(right.x, floor), pos2(left.x, floor)];
    if outline.len() == 2 {
        if left.y.min(right.y) < floor {
            add([left, right, base[0], base[1]]);
        }
        return;
    }
    let lowest = outline.iter().map(|point| point.y).fold(f32::MIN, f32::max);
    if floor - lowest >= MIN_BLOCK_HEIGHT {
        add([pos2(left.x, lowest), pos2(right.x, lowest), base[0], base[1]]);
        floor = lowest;
    }
    let middle = outline.len() / 2;
    tile(&outline[..=middle], floor, add);
    tile(&outline[middle..], floor, add);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tiles_cover_the_area_once_and_mostly_in_wide_blocks() {
        let (mut random, floor) = (fastrand::Rng::with_seed(1), 400.0);
        let outline: Vec<_> = (0..481_u16)
            .map(f32::from)
            .map(|i| pos2(2.0 * i, 100.0 + 0.4 * i + 20.0 * random.f32()))
            .collect();
        let mut tiles = Vec::new();
        tile(&outline, floor, &mut |corners| tiles.push(corners));

        for pair in outline.windows(2) {
            let middle = pair[0].lerp(pair[1], 0.5);
            let mut reached = floor;
            for [left, right, base, _] in &tiles {
                if (left.x..right.x).contains(&middle.x) {
                    assert_eq!(base.y, reached);
                    reached = left.y.midpoint(right.y);
                }
            }
            assert!((reached - middle.y).abs() < 1e-3);
        }
        let area = |min_width: f32| -> f32 {
            let size = |[left, right, base, _]: &[Pos2; 4]| {
                (right.x - left.x, base.y - left.y.midpoint(right.y))
            };
            tiles.iter().map(size).filter(|it| it.0 >= min_width).map(|it| it.0 * it.1).sum()
        };
        assert!(area(16.0) > 0.9 * area(0.0));
    }
}
