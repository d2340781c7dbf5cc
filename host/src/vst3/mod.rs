//! VST3's main thread.
//!
//! Every `unsafe` block in this folder calls an object that we hold a reference to, with arguments
//! that outlive the call. Their comments say what else they rely on.

// The bindings' enumerations are signed on Windows and unsigned elsewhere.
#![allow(clippy::unnecessary_cast)]

mod callbacks;
mod lists;
mod menu;
mod renderer;
mod services;
mod stream;

use std::ffi::c_void;
use std::mem::{MaybeUninit, zeroed};
use std::path::Path;
use std::ptr;

use anyhow::{Context, Result, bail, ensure};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::backend::{self, InputInfo, MAX_BLOCK, ParamInfo, Renderer};
use crate::habits::Habits;
use crate::layout::Layout;
use crate::messages::Call;
use callbacks::{Frame, Handler};
use stream::Stream;

pub type GetFactory = extern "system" fn() -> *mut c_void;

const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
const EVENT: MediaType = MediaTypes_::kEvent as MediaType;
const INPUT: BusDirection = BusDirections_::kInput as BusDirection;
const OUTPUT: BusDirection = BusDirections_::kOutput as BusDirection;

/// The library stays loaded for the rest of the program.
pub fn load(path: &Path) -> Result<GetFactory> {
    let entry = match std::env::consts::OS {
        "macos" => "bundleEntry",
        "windows" => "InitDll",
        _ => "ModuleEntry",
    };
    // SAFETY: the file is our own plugin, whose initialisers are sound and which follows VST3. The
    // Windows entry takes no argument, and ignores one.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path)?));
        let enter = library.get::<extern "C" fn(*mut c_void) -> bool>(entry.as_bytes())?;
        ensure!(enter(ptr::null_mut()), "{entry} failed");
        Ok(*library.get(b"GetPluginFactory")?)
    }
}

fn check(result: tresult) -> Result<()> {
    ensure!(result == kResultOk, "the plugin answered {result}");
    Ok(())
}

/// One of our objects as the plugin takes it.
fn pointer<C: Class, I: Interface>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().map(|it| it.as_ptr()).unwrap_or_default()
}

fn string(units: &[u16]) -> String {
    String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default())
}

/// One object under its three interfaces.
#[derive(Clone)]
struct Faces {
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
}

pub struct Plugin {
    view: Option<ComPtr<IPlugView>>,
    faces: Faces,
    params: Vec<ParamInfo>,
    handler: ComWrapper<Handler>,
    frame: Option<ComWrapper<Frame>>,
}

impl Plugin {
    pub fn new(get_factory: GetFactory, is_bare: bool) -> Result<Self> {
        let mut class = *b"ButterknifeFiltr";
        if cfg!(windows) {
            // COM keeps the first three fields of an ID in little-endian order.
            [0..4, 4..6, 6..8].into_iter().for_each(|field| class[field].reverse());
        }
        let handler = ComWrapper::new(Handler::default());
        // SAFETY: the factory and the component each come with a reference for us.
        let faces = unsafe {
            let factory =
                ComPtr::<IPluginFactory>::from_raw(get_factory().cast()).context("no factory")?;
            let (interface, mut object) = (IComponent::IID, ptr::null_mut());
            check(factory.createInstance(
                class.as_ptr().cast(),
                interface.as_ptr().cast(),
                &mut object,
            ))?;
            let component =
                ComPtr::<IComponent>::from_raw(object.cast()).context("no component")?;
            check(component.initialize(ptr::null_mut()))?;
            let controller: ComPtr<IEditController> = component.cast().context("no controller")?;
            if !is_bare {
                check(controller.setComponentHandler(pointer(&handler)))?;
                component.activateBus(AUDIO, INPUT, 1, 1);
            }
            Faces { processor: component.cast().context("no processor")?, component, controller }
        };
        let frame = (!is_bare).then(|| ComWrapper::new(Frame::default()));
        Ok(Self { view: None, params: faces.params(), faces, handler, frame })
    }

    /// What takes a parameter's travel to its value.
    fn span(&self, id: u32) -> Result<f64> {
        Ok(self.params.iter().find(|param| param.id == id).context("no such parameter")?.max)
    }

    fn view(&self) -> Result<&ComPtr<IPlugView>> {
        self.view.as_ref().context("there is no editor")
    }
}

impl Faces {
    fn params(&self) -> Vec<ParamInfo> {
        use ParameterInfo_::ParameterFlags_::{kIsBypass, kIsHidden};
        // SAFETY: zeros make a valid description.
        let describe = |index| unsafe {
            let mut info: ParameterInfo = zeroed();
            check(self.controller.getParameterInfo(index, &mut info)).ok()?;
            (info.flags & kIsHidden == 0).then(|| ParamInfo {
                id: info.id,
                name: string(&info.title),
                max: info.stepCount.max(1).into(),
                stepped: info.stepCount > 0,
                bypass: info.flags & kIsBypass != 0,
            })
        };
        // SAFETY: we hold the object, and the arguments outlive the call.
        (0..unsafe { self.controller.getParameterCount() }).filter_map(describe).collect()
    }

    fn set_up(&self, rate_hz: f64) -> tresult {
        let mut setup = ProcessSetup {
            processMode: ProcessModes_::kRealtime as int32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as int32,
            maxSamplesPerBlock: MAX_BLOCK as int32,
            sampleRate: rate_hz,
        };
        // SAFETY: we hold the object, and the arguments outlive the call.
        unsafe { self.processor.setupProcessing(&mut setup) }
    }

    fn call(&self, call: Call) -> bool {
        // SAFETY: our plugin must survive these in any order.
        kResultOk
            == unsafe {
                match call {
                    Call::Activate(rate_hz) => {
                        self.set_up(rate_hz);
                        self.component.setActive(1)
                    }
                    Call::Start => self.processor.setProcessing(1),
                    Call::Stop => self.processor.setProcessing(0),
                    Call::Deactivate => self.component.setActive(0),
                }
            }
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        _ = backend::Plugin::destroy_editor(self);
        // SAFETY: we hold the object, and the arguments outlive the call.
        unsafe { self.faces.component.terminate() };
    }
}

impl backend::Plugin for Plugin {
    fn layouts(&mut self) -> Result<Vec<usize>> {
        let accepted = Layout::NAMED.iter().filter(|layout| self.select(layout).is_ok());
        let widths = accepted.map(|layout| layout.widths()[1]).collect();
        self.select(&Layout::NAMED[0])?;
        Ok(widths)
    }

    /// It names the main buses alone, as a host that knows of no sidechain does.
    fn select(&mut self, layout: &Layout) -> Result<()> {
        let [mut input, mut output] = layout.speakers;
        // SAFETY: there is one arrangement each way.
        check(unsafe { self.faces.processor.setBusArrangements(&mut input, 1, &mut output, 1) })
    }

    fn speakers(&mut self) -> Result<u64> {
        let mut speakers = 0;
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.processor.getBusArrangement(OUTPUT, 0, &mut speakers) })?;
        Ok(speakers)
    }

    fn inputs(&mut self) -> Result<Vec<InputInfo>> {
        let component = &self.faces.component;
        let describe = |index| {
            // SAFETY: the structure is plain numbers, and outlives the call.
            let bus = unsafe {
                let mut bus: BusInfo = zeroed();
                check(component.getBusInfo(AUDIO, INPUT, index, &mut bus))?;
                bus
            };
            Ok(InputInfo {
                name: string(&bus.name),
                width: bus.channelCount as usize,
                is_main: bus.busType == BusTypes_::kMain as BusType,
            })
        };
        // SAFETY: we hold the object.
        (0..unsafe { component.getBusCount(AUDIO, INPUT) }).map(describe).collect()
    }

    fn activate(&mut self, rate_hz: f64, layout: &Layout) -> Result<Box<dyn Renderer>> {
        self.call(Call::Stop);
        self.call(Call::Deactivate);
        self.select(layout)?;
        ensure!(self.call(Call::Activate(rate_hz)) && self.call(Call::Start), "it did not start");
        let (faces, handler) = (self.faces.clone(), self.handler.clone());
        Ok(Box::new(renderer::Renderer::new(faces, handler, self.params.clone(), rate_hz)))
    }

    fn call(&mut self, call: Call) -> bool {
        self.faces.call(call)
    }

    fn answers_for_index(&mut self, index: u32) -> usize {
        let (Faces { component, processor, controller }, index) = (&self.faces, index as int32);
        // SAFETY: each has a place for its answer.
        let answers = unsafe {
            [
                controller.getParameterInfo(index, MaybeUninit::uninit().as_mut_ptr()),
                component.getBusInfo(AUDIO, INPUT, index, MaybeUninit::uninit().as_mut_ptr()),
                component.getBusInfo(AUDIO, OUTPUT, index, MaybeUninit::uninit().as_mut_ptr()),
                component.getBusInfo(EVENT, INPUT, index, MaybeUninit::uninit().as_mut_ptr()),
                component.activateBus(AUDIO, INPUT, index, 1),
                processor.getBusArrangement(INPUT, index, &mut 0),
            ]
        };
        answers.into_iter().filter(|&answer| answer == kResultOk).count()
    }

    fn params(&mut self) -> Result<Vec<ParamInfo>> {
        Ok(self.params.clone())
    }

    fn value(&mut self, id: u32) -> Result<f64> {
        // SAFETY: we hold the object, and the arguments outlive the call.
        Ok(self.span(id)? * unsafe { self.faces.controller.getParamNormalized(id) })
    }

    fn set(&mut self, id: u32, value: f64) -> Result<()> {
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.controller.setParamNormalized(id, value / self.span(id)?) })
    }

    fn text(&mut self, id: u32, value: f64) -> Result<String> {
        let (travel, mut text) = (value / self.span(id)?, [0; 128]);
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.controller.getParamStringByValue(id, travel, &mut text) })?;
        Ok(string(&text))
    }

    fn parse(&mut self, id: u32, text: &str) -> Result<f64> {
        let (mut text, mut travel) = (text.encode_utf16().chain([0]).collect::<Vec<_>>(), 0.0);
        // SAFETY: the text ends with a zero.
        check(unsafe {
            self.faces.controller.getParamValueByString(id, text.as_mut_ptr(), &mut travel)
        })?;
        Ok(travel * self.span(id)?)
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream::new(&[]));
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.component.getState(pointer(&stream)) })?;
        Ok(stream.take())
    }

    fn load(&mut self, bytes: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream::new(bytes));
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.faces.component.setState(pointer(&stream)) })
    }

    fn latency(&mut self) -> Result<u32> {
        // SAFETY: we hold the object, and the arguments outlive the call.
        Ok(unsafe { self.faces.processor.getLatencySamples() })
    }

    fn remote_pages(&mut self) -> Result<Vec<Vec<u32>>> {
        bail!("VST3 has no remote-controls pages")
    }

    fn create_editor(&mut self, scale: f64) -> Result<()> {
        // SAFETY: the view comes with a reference for us.
        unsafe {
            let view = ComPtr::from_raw(self.faces.controller.createView(ViewType::kEditor));
            let view = self.view.insert(view.context("there is no editor")?);
            check(view.setFrame(self.frame.as_ref().map(pointer).unwrap_or_default()))?;
            let scaling = view.cast::<IPlugViewContentScaleSupport>().context("it cannot scale")?;
            // A refusal shows in the size.
            scaling.setContentScaleFactor(scale as f32);
        }
        Ok(())
    }

    fn editor_size(&mut self) -> Result<[u32; 2]> {
        let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        // SAFETY: we hold the object, and the arguments outlive the call.
        check(unsafe { self.view()?.getSize(&mut rect) })?;
        Ok(callbacks::size_of(&rect))
    }

    fn show_editor(&mut self, parent: usize) -> Result<()> {
        let platform = match std::env::consts::OS {
            "windows" => kPlatformTypeHWND,
            "macos" => kPlatformTypeNSView,
            _ => kPlatformTypeX11EmbedWindowID,
        };
        let view = self.view()?;
        let first_size = callbacks::view_size(view);
        // SAFETY: both kinds of handle are numbers, not pointers. A stale one only fails a request.
        check(unsafe { view.attached(parent as *mut c_void, platform) })?;
        if let Some(frame) =
            self.frame.as_ref().filter(|_| self.handler.log.habits() == Habits::Ardour)
        {
            frame.open_as_ardour(view, first_size);
        }
        Ok(())
    }

    fn resize_editor(&mut self, [width, height]: [u32; 2]) -> Result<[u32; 2]> {
        let mut rect = ViewRect { left: 0, top: 0, right: width as int32, bottom: height as int32 };
        // SAFETY: we hold the object, and the arguments outlive the call.
        unsafe {
            check(self.view()?.checkSizeConstraint(&mut rect))?;
            check(self.view()?.onSize(&mut rect))?;
        }
        Ok(callbacks::size_of(&rect))
    }

    fn destroy_editor(&mut self) -> Result<()> {
        let view = self.view.take().context("there is no editor")?;
        // SAFETY: we hold the object, and the arguments outlive the call.
        unsafe {
            if self.handler.log.habits() == Habits::Carla {
                view.setFrame(ptr::null_mut());
            }
            view.removed();
            check(view.setFrame(ptr::null_mut()))
        }
    }

    fn idle(&mut self) -> Option<[u32; 2]> {
        self.frame.as_ref()?.idle(self.view.as_ref())
    }
}
