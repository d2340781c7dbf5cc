//! The window's sizes, in points.

pub const MIN_SIZE: [f32; 2] = [940.0, 520.0];
/// It fits a screen of 1366 × 768, under a title bar and a host's toolbar.
pub const DEFAULT_SIZE: [f32; 2] = [1040.0, 640.0];
pub const MAX_SIZE: [f32; 2] = [1800.0, 1100.0];

/// The nearest size that the layout is made for.
pub fn legal_size(size: [f32; 2]) -> [f32; 2] {
    [0, 1].map(|axis| size[axis].max(MIN_SIZE[axis]).min(MAX_SIZE[axis]))
}
