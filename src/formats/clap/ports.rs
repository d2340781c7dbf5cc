//! CLAP's audio and note ports, and the extensions that describe and choose their layouts.

use std::ffi::{CStr, c_char};

use clap_sys::ext::ambisonic::*;
use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::{clap_audio_ports_config, clap_plugin_audio_ports_config};
use clap_sys::ext::configurable_audio_ports::{
    clap_audio_port_configuration_request as Request, clap_plugin_configurable_audio_ports,
};
use clap_sys::ext::note_ports::*;
use clap_sys::ext::surround::{CLAP_PORT_SURROUND, clap_plugin_surround};
use clap_sys::id::CLAP_INVALID_ID;

use super::callbacks;
use super::layouts::{self, Port, Ports};
use crate::dsp::MAX_CHANNELS;
use crate::formats::ffi::array;
use crate::formats::ffi::{answer, c_str, utf8};

pub static AUDIO_PORTS: clap_plugin_audio_ports =
    clap_plugin_audio_ports { count: Some(count_ports), get: Some(get_port) };
pub static CONFIGS: clap_plugin_audio_ports_config = clap_plugin_audio_ports_config {
    count: Some(count_configs),
    get: Some(get_config),
    select: Some(select_config),
};
pub static CONFIGURABLE: clap_plugin_configurable_audio_ports =
    clap_plugin_configurable_audio_ports {
        can_apply_configuration: Some(can_configure),
        apply_configuration: Some(configure),
    };
pub static SURROUND: clap_plugin_surround = clap_plugin_surround {
    is_channel_mask_supported: Some(supports_speakers),
    get_channel_map: Some(get_speakers),
};
pub static AMBISONIC: clap_plugin_ambisonic = clap_plugin_ambisonic {
    is_config_supported: Some(supports_ambisonics),
    get_config: Some(get_ambisonics),
};
pub static NOTE_PORTS: clap_plugin_note_ports =
    clap_plugin_note_ports { count: Some(count_note_ports), get: Some(get_note_port) };

fn kind(port: &Port) -> *const c_char {
    port.kind().map(CStr::as_ptr).unwrap_or_default()
}

fn describe(ports: &Ports, is_input: bool, index: u32) -> Option<clap_audio_port_info> {
    let port = ports.get(is_input, index)?;
    let (id, name) = match (is_input, index) {
        (true, 0) => (0, "Input"),
        (true, _) => (2, "Sidechain"),
        (false, _) => (1, "Output"),
    };
    let is_in_place = index == 0 && ports.input.width() == ports.output.width();
    Some(clap_audio_port_info {
        id,
        name: utf8(name),
        flags: if index == 0 { CLAP_AUDIO_PORT_IS_MAIN } else { 0 },
        channel_count: port.width() as u32,
        port_type: kind(port),
        in_place_pair: if is_in_place { 1 - id } else { CLAP_INVALID_ID },
    })
}

/// The ports that a host's requests would give.
///
/// # Safety
/// The requests are as CLAP describes them.
unsafe fn requested(ports: &Ports, requests: *const Request, count: u32) -> Option<Ports> {
    let port = |request: &Request| {
        let (width, details) = (request.channel_count as usize, request.port_details);
        // SAFETY: the type is null or a C string, and it says what the details are.
        let port = unsafe {
            match c_str(request.port_type).filter(|_| !details.is_null() && width <= MAX_CHANNELS) {
                Some(kind) if kind == CLAP_PORT_SURROUND => {
                    Port::Surround(array(details.cast(), width).to_vec())
                }
                Some(kind) if kind == CLAP_PORT_AMBISONIC => {
                    let config = details.cast::<clap_ambisonic_config>().read();
                    Port::Ambisonic(width, [config.ordering, config.normalization])
                }
                _ => Port::of_width(width),
            }
        };
        (request.is_input, request.port_index, port)
    };
    // SAFETY: the caller promises the array.
    ports.with(unsafe { array(requests, count as usize) }.iter().map(port))
}

callbacks! {
    fn count_ports(plugin, is_input: bool) -> u32 {
        let ports = plugin.ports.borrow();
        (0..).take_while(|&index| ports.get(is_input, index).is_some()).count() as u32
    }

    fn get_port(plugin, index: u32, is_input: bool, info: *mut clap_audio_port_info) -> bool {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, describe(&plugin.ports.borrow(), is_input, index)) }
    }

    fn count_configs(_) -> u32 {
        layouts::menu().len() as u32
    }

    fn get_config(_, index: u32, config: *mut clap_audio_ports_config) -> bool {
        let describe = |(name, ports): &(String, Ports)| clap_audio_ports_config {
            id: index,
            name: utf8(name),
            input_port_count: 2,
            output_port_count: 1,
            has_main_input: true,
            main_input_channel_count: ports.input.width() as u32,
            main_input_port_type: kind(&ports.input),
            has_main_output: true,
            main_output_channel_count: ports.output.width() as u32,
            main_output_port_type: kind(&ports.output),
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(config, layouts::menu().get(index as usize).map(describe)) }
    }

    fn select_config(plugin, id: u32) -> bool {
        let chosen = layouts::menu().into_iter().nth(id as usize);
        chosen.map(|(_, ports)| plugin.ports.replace(ports)).is_some()
    }

    fn can_configure(plugin, requests: *const Request, count: u32) -> bool {
        // SAFETY: the host fills its requests as CLAP describes.
        unsafe { requested(&plugin.ports.borrow(), requests, count) }.is_some()
    }

    fn configure(plugin, requests: *const Request, count: u32) -> bool {
        // SAFETY: the host fills its requests as CLAP describes.
        let ports = unsafe { requested(&plugin.ports.borrow(), requests, count) };
        ports.map(|ports| plugin.ports.replace(ports)).is_some()
    }

    fn supports_speakers(_, mask: u64) -> bool {
        layouts::supports_speakers(mask)
    }

    fn get_speakers(plugin, is_input: bool, index: u32, map: *mut u8, capacity: u32) -> u32 {
        let ports = plugin.ports.borrow();
        let Some(Port::Surround(speakers)) = ports.get(is_input, index) else { return 0 };
        let count = if map.is_null() { 0 } else { speakers.len().min(capacity as usize) };
        // SAFETY: the host's buffer has that capacity, and copying nothing is valid for null.
        unsafe { map.copy_from_nonoverlapping(speakers.as_ptr(), count) };
        count as u32
    }

    fn supports_ambisonics(_, config: *const clap_ambisonic_config) -> bool {
        !config.is_null()
    }

    fn get_ambisonics(plugin, is_input: bool, index: u32, info: *mut clap_ambisonic_config) -> bool {
        let config = match plugin.ports.borrow().get(is_input, index) {
            Some(&Port::Ambisonic(_, [ordering, normalization])) => {
                Some(clap_ambisonic_config { ordering, normalization })
            }
            _ => None,
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, config) }
    }

    fn count_note_ports(_, is_input: bool) -> u32 {
        is_input.into()
    }

    fn get_note_port(_, index: u32, is_input: bool, info: *mut clap_note_port_info) -> bool {
        let port = clap_note_port_info {
            id: 0,
            supported_dialects: CLAP_NOTE_DIALECT_CLAP | CLAP_NOTE_DIALECT_MIDI,
            preferred_dialect: CLAP_NOTE_DIALECT_CLAP,
            name: utf8("Note Input"),
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, (is_input && index == 0).then_some(port)) }
    }
}
