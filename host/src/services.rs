//! What only some hosts do, and the record of what a plugin asks of them.

use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, OnceLock};

use anyhow::{Result, bail};

use crate::habits::{self, Habits};
use crate::messages::Request;

/// What a plugin says of a parameter, beside its [`crate::ParamInfo`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParamDetails {
    /// The name that a host shows.
    pub name: String,
    /// CLAP's module, or the name of VST3's unit.
    pub group: String,
    /// Whether it is marked as a list of named choices.
    pub is_list: bool,
    /// Whether it may have a lane.
    pub is_automatable: bool,
    /// Whether it is kept from the user.
    pub is_hidden: bool,
    /// Whether it is marked as not the user's to change.
    pub is_read_only: bool,
    /// Whether it is marked as VST3's choice of a program.
    pub is_program: bool,
}

/// A preset as a CLAP host's browser has it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Listed {
    /// The name that a host shows.
    pub name: String,
    /// What it is for.
    pub description: String,
    /// The words that a host sorts it by.
    pub features: Vec<String>,
    /// `None` if it is inside the plugin.
    pub file: Option<String>,
    /// What tells it from the others in the same place.
    pub key: Option<String>,
    /// What is wrong with its file.
    pub error: Option<String>,
}

pub struct Log {
    requests: Mutex<Vec<Request>>,
    pub declines_menus: AtomicBool,
    pub imitated: OnceLock<Habits>,
}

impl Default for Log {
    /// It has room to spare, so that a request from the audio thread is not counted as an allocation.
    fn default() -> Self {
        Self {
            requests: Mutex::new(Vec::with_capacity(32)),
            declines_menus: AtomicBool::new(false),
            imitated: OnceLock::new(),
        }
    }
}

impl Log {
    pub fn note(&self, request: Request) {
        self.requests.lock().iter_mut().for_each(|requests| requests.push(request.clone()));
        habits::react();
    }

    pub fn habits(&self) -> Habits {
        self.imitated.get().copied().unwrap_or_default()
    }

    pub fn take(&self) -> Vec<Request> {
        self.requests.lock().map(|mut requests| requests.drain(..).collect()).unwrap_or_default()
    }
}

const LACKING: &str = "this format has no such thing";

/// `Instance` documents the methods.
pub trait Services {
    fn log(&self) -> &Log;
    fn load_as_preset(&mut self, bytes: &[u8]) -> Result<()>;
    fn param_details(&mut self) -> Result<Vec<ParamDetails>>;
    fn set_editor_scale(&mut self, scale: f64) -> Result<()>;
    fn choose(&mut self, id: u32, label: &str) -> Result<()>;
    fn say_recording(&mut self, id: u32, is_recording: bool) -> Result<()>;
    fn editor_closer(&mut self) -> Result<Box<dyn Fn()>>;

    fn introduce_as(&mut self, _name: &'static str) -> Result<()> {
        bail!(LACKING)
    }

    fn load_typed(&mut self, _bytes: &[u8], _kind: &'static str) -> Result<()> {
        bail!(LACKING)
    }

    fn load_listed(&mut self, _file: Option<&str>, _key: Option<&str>) -> Result<()> {
        bail!(LACKING)
    }

    fn switch_sidechain(&mut self, _is_on: bool) -> Result<()> {
        bail!(LACKING)
    }

    fn set_up(&mut self, _rate_hz: f64) -> Result<()> {
        bail!(LACKING)
    }

    fn pairs_unlike_ports(&mut self) -> Result<bool> {
        bail!(LACKING)
    }

    fn set_editor_hidden(&mut self, _is_hidden: bool) -> Result<()> {
        bail!(LACKING)
    }

    fn offer_key(&mut self, _character: char) -> Result<()> {
        bail!(LACKING)
    }

    fn param_at(&mut self, _place: [i32; 2]) -> Result<u32> {
        bail!(LACKING)
    }

    fn indicate(&mut self, _id: u32, _is_mapped: bool, _is_automated: bool) -> Result<()> {
        bail!(LACKING)
    }
}
