//! CLAP's parameters and remote-controls pages. A value is the travel, or the index of a choice.

use std::ffi::c_char;
use std::{ptr, slice};

use clap_sys::ext::params::*;
use clap_sys::ext::remote_controls::{clap_plugin_remote_controls, clap_remote_controls_page};
use clap_sys::id::CLAP_INVALID_ID;
use nice_plug::prelude::Plugin as _;

use super::events::{span, travel_of};
use super::{callbacks, process};
use crate::formats::ffi::{answer, c_str, utf8, write_utf8};
use crate::params::Id;
use crate::plugin::Butterknife;
use crate::plugin::REMOTE_PAGES;

pub static PARAMS: clap_plugin_params = clap_plugin_params {
    count: Some(count),
    get_info: Some(get_info),
    get_value: Some(get_value),
    value_to_text: Some(value_to_text),
    text_to_value: Some(text_to_value),
    flush: Some(process::flush),
};

pub static PAGES: clap_plugin_remote_controls =
    clap_plugin_remote_controls { count: Some(count_pages), get: Some(get_page) };

fn describe(id: Id) -> clap_param_info {
    let flag = |is_so: bool, flag| if is_so { flag } else { 0 };
    clap_param_info {
        id: id.number(),
        flags: CLAP_PARAM_IS_AUTOMATABLE
            | CLAP_PARAM_IS_MODULATABLE
            | flag(id.spec().kind.steps().is_some(), CLAP_PARAM_IS_STEPPED)
            | flag(id == Id::Bypass, CLAP_PARAM_IS_BYPASS),
        cookie: ptr::null_mut(),
        name: utf8(id.spec().name),
        module: utf8(""),
        min_value: 0.0,
        max_value: span(id, 1.0),
        default_value: span(id, id.default_travel()),
    }
}

callbacks! {
    fn count(_) -> u32 {
        Id::ALL.len() as u32
    }

    fn get_info(_, index: u32, info: *mut clap_param_info) -> bool {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, Id::ALL.get(index as usize).copied().map(describe)) }
    }

    /// The value alone, without the host's modulation.
    fn get_value(plugin, number: u32, value: *mut f64) -> bool {
        let now = |id| span(id, plugin.instance.parameters.get(id).travel());
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(value, Id::numbered(number).map(now)) }
    }

    fn value_to_text(plugin, number: u32, value: f64, text: *mut c_char, capacity: u32) -> bool {
        let Some(id) = Id::numbered(number).filter(|_| !text.is_null()) else { return false };
        // SAFETY: the host gives a buffer of that capacity.
        let buffer = unsafe { slice::from_raw_parts_mut(text, capacity as usize) };
        write_utf8(buffer, &plugin.instance.text(id, travel_of(id, value)));
        true
    }

    fn text_to_value(plugin, number: u32, text: *const c_char, value: *mut f64) -> bool {
        // SAFETY: the host passes a C string.
        let text = unsafe { c_str(text) }.and_then(|text| text.to_str().ok());
        let read = |id| Some(span(id, plugin.instance.parse(id, text?)?));
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(value, Id::numbered(number).and_then(read)) }
    }

    fn count_pages(_) -> u32 {
        REMOTE_PAGES.len() as u32
    }

    fn get_page(_, index: u32, page: *mut clap_remote_controls_page) -> bool {
        let describe = |&(name, ids): &(&str, &[Id])| clap_remote_controls_page {
            section_name: utf8(Butterknife::NAME),
            page_id: index,
            page_name: utf8(name),
            param_ids: std::array::from_fn(|i| ids.get(i).map_or(CLAP_INVALID_ID, |id| id.number())),
            is_for_preset: false,
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(page, REMOTE_PAGES.get(index as usize).map(describe)) }
    }
}
