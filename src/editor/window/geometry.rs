//! The window's size in points, and in the screen's own units.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF64;
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};

use crate::editor::size::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE, legal_size};
use crate::params::Parameters;

/// Scales that a screen can have. Any other would ask for an absurd window.
pub const SCALES: std::ops::RangeInclusive<f64> = 0.5..=8.0;

pub const RESIZE_HINT: ResizeHint = ResizeHint::RESIZABLE
    .with_min_max_logical_size(Some(logical(MIN_SIZE)), Some(logical(MAX_SIZE)));

pub const fn logical([width, height]: [f32; 2]) -> LogicalSize<f32> {
    LogicalSize::new(width, height)
}

/// The window's size and scale. They outlive any one opening.
pub struct Geometry {
    pub parameters: Arc<Parameters>,
    /// Pixels to a point, when the window last knew.
    pub scale: AtomicF64,
    /// Set while the window finds its scale. The sizes that it goes through are not the user's.
    pub is_settling: AtomicBool,
}

impl Geometry {
    pub fn size(&self) -> [f32; 2] {
        legal_size(self.parameters.view().size.unwrap_or(DEFAULT_SIZE))
    }

    pub fn native(&self, size: [f32; 2]) -> NativeSize<u32> {
        NativeSize::from_size(logical(size).into(), self.scale.load(Relaxed))
    }

    pub fn nearest_legal(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        let points = size.cast::<f32>().to_logical(self.scale.load(Relaxed));
        let points = [points.width, points.height];
        if legal_size(points) == points { size } else { self.native(legal_size(points)) }
    }
}
