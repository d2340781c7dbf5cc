//! A menu runs a message loop of its own, which must not begin inside one of the editor's frames.
//! So it waits for a timer of the main thread's.

use std::cell::RefCell;
use std::ptr::null_mut;
use std::rc::Rc;

use vst3::ComPtr;
use vst3::Steinberg::IPlugFrame;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::WindowsAndMessaging::{KillTimer, SetTimer, USER_TIMER_MAXIMUM};

type Work = Rc<dyn Fn()>;

thread_local! {
    /// Each timer's ID, and its work.
    static TIMERS: RefCell<Vec<(usize, Work)>> = const { RefCell::new(Vec::new()) };
}

/// Dropping it ends the timer.
pub struct Registration(usize);

/// Sets a timer again, or a new one for 0. Returns its ID.
fn set(timer: usize, delay_ms: u32) -> usize {
    // SAFETY: the function has a timer's signature, and the timer ends before the library can go.
    unsafe { SetTimer(null_mut(), timer, delay_ms, Some(fire)) }
}

fn work_of(timer: usize) -> Option<Work> {
    let find =
        |timers: &[(usize, Work)]| Some(Rc::clone(&timers.iter().find(|it| it.0 == timer)?.1));
    TIMERS.try_with(|timers| find(&timers.borrow())).ok()?
}

unsafe extern "system" fn fire(_: HWND, _: u32, timer: usize, _: u32) {
    if let Some(work) = work_of(timer) {
        set(timer, USER_TIMER_MAXIMUM);
        work();
    }
}

impl Registration {
    /// Has `work` run after each call of the returned function on this thread.
    pub fn new(
        _: &ComPtr<IPlugFrame>,
        work: impl Fn() + 'static,
    ) -> Option<(Self, impl Fn() + Send + Sync + 'static)> {
        let timer = Some(set(0, USER_TIMER_MAXIMUM)).filter(|&timer| timer != 0)?;
        TIMERS.with_borrow_mut(|timers| timers.push((timer, Rc::new(work))));
        Some((Self(timer), move || _ = work_of(timer).map(|_| set(timer, 0))))
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        // SAFETY: it is our own timer.
        unsafe { KillTimer(null_mut(), self.0) };
        _ = TIMERS.try_with(|timers| timers.borrow_mut().retain(|it| it.0 != self.0));
    }
}
