//! VST3's `IComponent`: buses, activation and the saved state.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;

use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::arrangement::{Arrangements, width};
use super::sidechain::Offer;
use super::state::Stream;
use super::{Component, answer, host, units, verdict};
use crate::formats::ffi::utf16;
use crate::locks::lock;
use crate::params::{Id, state};

const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
const EVENT: MediaType = MediaTypes_::kEvent as MediaType;
const INPUT: BusDirection = BusDirections_::kInput as BusDirection;

impl Component {
    fn bus(&self, media: MediaType, direction: BusDirection, index: int32) -> Option<BusInfo> {
        let audio = lock(&self.arrangements).buses(direction).get(index as usize).copied();
        let (name, channels) = match (media, direction, index) {
            (AUDIO, INPUT, 0) => ("Input", width(audio?)),
            (AUDIO, INPUT, _) => ("Sidechain", width(audio?)),
            (AUDIO, ..) => ("Output", width(audio?)),
            (EVENT, INPUT, 0) => ("Note Input", 16),
            _ => return None,
        };
        Some(BusInfo {
            mediaType: media,
            direction,
            channelCount: channels as int32,
            name: utf16(name),
            busType: if index == 0 { BusTypes_::kMain } else { BusTypes_::kAux } as BusType,
            // A project that knows no sidechain must not be given one.
            flags: if index == 0 { BusInfo_::BusFlags_::kDefaultActive as uint32 } else { 0 },
        })
    }
}

impl IPluginBaseTrait for Component {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host's context lives through the call.
        let name = host::name(unsafe { ComRef::from_raw(context) });
        self.has_units.fetch_and(units::suit(&name), Relaxed);
        self.shared.host.is_ardour.fetch_or(host::is_ardour(&name), Relaxed);
        let offer = Offer::for_host(&name);
        let mut arrangements = lock(&self.arrangements);
        // A host may initialise the controller too, which is this same object.
        if *arrangements == Arrangements::new(Offer::default()) {
            *arrangements = Arrangements::new(offer);
        }
        kResultOk
    }

    unsafe fn terminate(&self) -> tresult {
        self.shared.host.set_handler(None);
        kResultOk
    }
}

impl IComponentTrait for Component {
    /// There is none: this object is the controller too.
    unsafe fn getControllerClassId(&self, _class: *mut TUID) -> tresult {
        kNoInterface
    }

    unsafe fn setIoMode(&self, _mode: IoMode) -> tresult {
        kResultOk
    }

    unsafe fn getBusCount(&self, media: MediaType, direction: BusDirection) -> int32 {
        (0..).map_while(|index| self.bus(media, direction, index)).count() as int32
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        info: *mut BusInfo,
    ) -> tresult {
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(info, self.bus(media, direction, index)) }
    }

    unsafe fn getRoutingInfo(&self, input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult {
        // SAFETY: the host's question lives through the call, and it gives a place for the answer.
        unsafe {
            match input.as_ref() {
                Some(&it) if it.mediaType == AUDIO && it.busIndex == 0 => answer(output, Some(it)),
                _ => kResultFalse,
            }
        }
    }

    /// A main bus needs no record: the channels that it lacks are silence.
    unsafe fn activateBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        is_on: TBool,
    ) -> tresult {
        if (media, direction, index) == (AUDIO, INPUT, 1) {
            self.is_sidechain_on.store(is_on != 0, Relaxed);
        }
        self.bus(media, direction, index).map_or(kInvalidArgument, |_| kResultOk)
    }

    unsafe fn setActive(&self, is_on: TBool) -> tresult {
        if is_on != 0 {
            return verdict(self.activate());
        }

        self.shared.instance.deactivate();
        kResultOk
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's stream lives through the call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        let mut stream = Stream(stream);
        // SAFETY: it takes a number alone.
        let values = || Id::ALL.map(|id| unsafe { self.getParamNormalized(id.number()) });
        let before = values();
        if !self.shared.instance.load(&stream.json(), stream.purpose()) {
            return kResultFalse;
        }
        // A switch that was set to 0.3 and is loaded as off must now read 0.
        self.last_set.iter().for_each(|travel| travel.store(f64::NAN, Relaxed));
        if values() != before {
            self.shared.host.restart(RestartFlags_::kParamValuesChanged);
        }
        self.shared.host.announce_latency(&self.shared.instance.parameters);
        kResultOk
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's stream lives through the call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        verdict(Stream(stream).write_all(&state::save(&self.shared.instance.parameters)).is_ok())
    }
}
