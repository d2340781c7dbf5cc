//! The window's size in points, and in the screen's own units.
//!
//! baseview takes a host's scale only on some screens, and loses track of it on X11. So it is never
//! told of one. It keeps the screen's scale, and egui's zoom makes up the difference.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use nice_plug::editor::dpi::{LogicalSize, NativeSize};

use crate::editor::model::{Daw, Notice};
use crate::editor::size::{DEFAULT_SIZE, MIN_SIZE, legal_size};
use crate::editor::zoom;
use crate::locks::lock;
use crate::params::Parameters;

/// Scales that a screen can have. Any other would ask for an absurd window.
const SCALES: std::ops::RangeInclusive<f64> = 0.5..=8.0;

pub const fn logical([width, height]: [f32; 2]) -> LogicalSize<f32> {
    LogicalSize::new(width, height)
}

/// The window's size and scale. They outlive any one opening.
pub struct Geometry {
    pub parameters: Arc<Parameters>,
    scales: Mutex<Scales>,
    /// The user's last choice, as it stood when this instance first needed it.
    preferred_zoom: OnceLock<Option<u16>>,
}

/// The scales, in pixels to a point, and the sizes that depend on them.
struct Scales {
    /// What baseview has found the screen to have.
    screen: f64,
    /// What the host has named, if it has.
    named: Option<f64>,
    /// The size that the window has, or has been told to take.
    fitted: Option<NativeSize<u32>>,
    imposed: Option<Imposed>,
}

/// A size that the host has given in place of the user's choice. The window fills it, but it is
/// never saved, and it lapses once the user chooses another size or zoom.
#[derive(Clone, Copy)]
struct Imposed {
    instead_of: NativeSize<u32>,
    points: [f32; 2],
}

impl Geometry {
    pub fn new(parameters: Arc<Parameters>) -> Self {
        Self {
            parameters,
            scales: Mutex::new(Scales { screen: 1.0, named: None, fitted: None, imposed: None }),
            preferred_zoom: OnceLock::new(),
        }
    }

    fn zoom_percent(&self) -> Option<u16> {
        let saved = self.parameters.view().zoom;
        saved.or_else(|| *self.preferred_zoom.get_or_init(zoom::preferred))
    }

    fn zoom(&self) -> f64 {
        f64::from(zoom::percent(self.zoom_percent())) / 100.0
    }

    /// Gives the user's last choice to a project that has none.
    pub fn keep_zoom(&self) {
        let percent = self.zoom_percent();
        self.parameters.view().zoom = percent;
    }

    fn scales(&self) -> MutexGuard<'_, Scales> {
        lock(&self.scales)
    }

    pub fn set_screen_scale(&self, scale: f64) {
        self.scales().screen = scale;
    }

    /// Returns whether the scale is the one in use. macOS counts in points, and needs none.
    pub fn name_scale(&self, scale: f64) -> bool {
        if cfg!(target_os = "macos") || !SCALES.contains(&scale) {
            return false;
        }
        let mut scales = self.scales();
        // A Windows host that knows no better says 1, and there the screen is to be trusted.
        if !cfg!(windows) || scale != 1.0 || scales.named.is_some() {
            scales.named = Some(scale);
        }
        scales.named.unwrap_or(scales.screen) == scale
    }

    /// The screen's own units to a point.
    fn units(&self, scales: &Scales) -> f64 {
        self.zoom()
            * if cfg!(target_os = "macos") { 1.0 } else { scales.named.unwrap_or(scales.screen) }
    }

    /// What egui must add to the screen's scale.
    pub fn zoom_factor(&self) -> f32 {
        let scales = self.scales();
        (self.zoom() * scales.named.unwrap_or(scales.screen) / scales.screen) as f32
    }

    /// The size that the user has chosen, in points.
    fn chosen_size(&self) -> [f32; 2] {
        legal_size(self.parameters.view().size.unwrap_or(DEFAULT_SIZE))
    }

    fn shown_size(&self, scales: &mut Scales) -> [f32; 2] {
        let chosen = self.chosen_size();
        let chosen_native = native(chosen, self.units(scales));
        scales.imposed.take_if(|imposed| imposed.instead_of != chosen_native);
        scales.imposed.map_or(chosen, |imposed| imposed.points)
    }

    /// The size that the window is to have, in points.
    pub fn size(&self) -> [f32; 2] {
        self.shown_size(&mut self.scales())
    }

    pub fn native_size(&self) -> NativeSize<u32> {
        let mut scales = self.scales();
        native(self.shown_size(&mut scales), self.units(&scales))
    }

    pub fn chosen_native_size(&self) -> NativeSize<u32> {
        native(self.chosen_size(), self.units(&self.scales()))
    }

    /// The smallest layout at the lowest zoom.
    pub fn least_native_size(&self) -> NativeSize<u32> {
        let lowest_zoom = f64::from(zoom::CHOICES[0]) / 100.0;
        native(MIN_SIZE, self.units(&self.scales()) / self.zoom() * lowest_zoom)
    }

    pub fn nearest_legal(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        let units = self.units(&self.scales());
        native(legal_size(points(size, units)), units)
    }

    /// Lowers the zoom, as far as it goes, until the smallest layout fits in a frame of this size.
    pub fn zoom_to_fit(&self, size: NativeSize<u32>) {
        let units = self.units(&self.scales());
        let now = zoom::percent(self.zoom_percent());
        let fits = |&percent: &u16| {
            let least = native(MIN_SIZE, units * f64::from(percent) / f64::from(now));
            least.width <= size.width && least.height <= size.height
        };
        if !fits(&now) {
            let lower = zoom::CHOICES.into_iter().rfind(fits).unwrap_or(zoom::CHOICES[0]);
            self.parameters.view().zoom = Some(lower);
        }
    }

    /// Saves a size that the user has given the frame, and returns the nearest legal one.
    pub fn adopt(&self, size: NativeSize<u32>, daw: &Daw) -> NativeSize<u32> {
        let mut scales = self.scales();
        let units = self.units(&scales);
        let points = legal_size(points(size, units));
        let size = *scales.fitted.insert(native(points, units));
        if size == native(self.shown_size(&mut scales), units) {
            return size;
        }
        scales.imposed = None;
        if size != native(self.chosen_size(), units) {
            self.parameters.view().size = Some(points);
            drop(scales);
            daw.tell(Notice::Modified);
        }
        size
    }

    /// Takes on a size that is the host's choice and not the user's, and returns the nearest legal one.
    pub fn impose(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        let mut scales = self.scales();
        let units = self.units(&scales);
        let points = legal_size(points(size, units));
        let (instead_of, size) = (native(self.chosen_size(), units), native(points, units));
        scales.imposed = (size != instead_of).then_some(Imposed { instead_of, points });
        *scales.fitted.insert(size)
    }

    /// Lets the next opening have the user's own size.
    pub fn forget_imposed_size(&self) {
        self.scales().imposed = None;
    }

    /// The size to give the window, if it has not been given it yet: in the screen's units, and in
    /// the points that make just so many.
    pub fn take_refit(&self) -> Option<(NativeSize<u32>, [f32; 2])> {
        let mut scales = self.scales();
        let units = self.units(&scales);
        let size = native(self.shown_size(&mut scales), units);
        (scales.fitted.replace(size) != Some(size)).then(|| (size, points(size, units)))
    }
}

fn native([width, height]: [f32; 2], units: f64) -> NativeSize<u32> {
    let extent = |points: f32| (f64::from(points) * units).round() as u32;
    NativeSize::new(extent(width), extent(height))
}

fn points(size: NativeSize<u32>, units: f64) -> [f32; 2] {
    [size.width, size.height].map(|extent| (f64::from(extent) / units) as f32)
}
