//! What each format has to provide.

use anyhow::Result;

use crate::layout::Layout;
use crate::messages::{Block, Call, Edit, Transport};
use crate::services::Services;

/// The longest block that this host announces.
pub const MAX_BLOCK: usize = 1 << 16;

/// What the plugin says of a parameter.
#[derive(Clone, Debug)]
pub struct ParamInfo {
    /// See [`crate::param_id`].
    pub id: u32,
    /// The name that a host shows.
    pub name: String,
    /// 1 for a continuous parameter, and the last index for a stepped one.
    pub max: f64,
    /// Whether it takes whole values only.
    pub stepped: bool,
    /// Whether it is the host's bypass.
    pub bypass: bool,
}

/// What the plugin says of an audio input.
#[derive(Clone, Debug, PartialEq)]
pub struct InputInfo {
    /// The name that a host shows.
    pub name: String,
    /// How many channels it has.
    pub width: usize,
    /// Whether a host feeds it the track's own sound.
    pub is_main: bool,
}

/// The main thread's side. `Instance` documents the methods.
pub trait Plugin: Services {
    fn layouts(&mut self) -> Result<Vec<usize>>;
    fn select(&mut self, layout: &Layout) -> Result<()>;
    fn speakers(&mut self) -> Result<u64>;
    fn inputs(&mut self) -> Result<Vec<InputInfo>>;
    fn activate(&mut self, rate_hz: f64, layout: &Layout) -> Result<Box<dyn Renderer>>;
    fn call(&mut self, call: Call) -> bool;
    fn answers_for_index(&mut self, index: u32) -> usize;
    fn params(&mut self) -> Result<Vec<ParamInfo>>;
    fn value(&mut self, id: u32) -> Result<f64>;
    fn set(&mut self, id: u32, value: f64) -> Result<()>;
    fn text(&mut self, id: u32, value: f64) -> Result<String>;
    fn parse(&mut self, id: u32, text: &str) -> Result<f64>;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn load(&mut self, bytes: &[u8]) -> Result<()>;
    fn latency(&mut self) -> Result<u32>;
    fn remote_pages(&mut self) -> Result<Vec<Vec<u32>>>;
    fn create_editor(&mut self, scale: f64) -> Result<()>;
    fn editor_size(&mut self) -> Result<[u32; 2]>;
    fn show_editor(&mut self, parent: usize) -> Result<()>;
    fn resize_editor(&mut self, size: [u32; 2]) -> Result<[u32; 2]>;
    fn destroy_editor(&mut self) -> Result<()>;
    fn idle(&mut self) -> Option<[u32; 2]>;
}

/// The audio thread's side. `Processor` documents the methods.
pub trait Renderer: Send {
    /// Returns whether the plugin may be put to sleep.
    ///
    /// # Safety
    /// Every pointer in the block is null, or to as much as the block says.
    unsafe fn process(
        &mut self,
        block: &Block,
        transport: Option<&Transport>,
        steady_frames: u64,
    ) -> Result<bool>;
    fn take_edits(&mut self) -> Vec<Edit>;
    fn reset(&mut self);
    fn tail(&mut self) -> Result<Option<usize>>;
    fn tail_notices(&self) -> usize;
}
