//! A message to a window of our own that never shows. A timer would wait behind every move of the
//! mouse, and so hold a drag's edits back.

#![expect(unsafe_code, reason = "this is the system's own interface")]

use std::cell::RefCell;
use std::ptr::{self, null, null_mut};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use super::Bell;

type Work = Rc<dyn Fn()>;

thread_local! {
    /// Each window, and its work.
    static WINDOWS: RefCell<Vec<(usize, Work)>> = const { RefCell::new(Vec::new()) };
}

/// Dropping it ends the window.
pub struct Deferred {
    window: usize,
    /// Whether a ring would post a message. One is enough, and none may go to a handle that is stale.
    is_armed: Arc<AtomicBool>,
}

unsafe extern "system" fn receive(window: HWND, message: u32, w: WPARAM, l: LPARAM) -> LRESULT {
    if message != WM_APP {
        // SAFETY: the arguments are handed on as they came.
        return unsafe { DefWindowProcW(window, message, w, l) };
    }
    let find =
        |all: &[(usize, Work)]| Some(Rc::clone(&all.iter().find(|it| it.0 == window.addr())?.1));
    // The host may close the editor inside the work, so that runs on a clone.
    if let Ok(Some(work)) = WINDOWS.try_with(|all| find(&all.borrow())) {
        work();
    }
    0
}

impl Deferred {
    /// `work` runs on this thread.
    pub fn new(work: impl Fn() + 'static) -> Option<(Self, Bell)> {
        // SAFETY: the class is the system's, so none is left registered to this library. The function
        // has a window procedure's signature, and the window ends before the library can go.
        let window = unsafe {
            let (class, none) = (w!("STATIC"), null_mut());
            let window =
                CreateWindowExW(0, class, null(), 0, 0, 0, 0, 0, HWND_MESSAGE, none, none, none);
            SetWindowLongPtrW(window, GWLP_WNDPROC, receive as *const () as _);
            Some(window.addr()).filter(|&window| window != 0)?
        };
        let is_armed = Arc::new(AtomicBool::new(true));
        let [rearmed, armed] = [(); 2].map(|()| Arc::clone(&is_armed));
        let work = move || {
            rearmed.store(true, Relaxed);
            work();
        };
        WINDOWS.with_borrow_mut(|all| all.push((window, Rc::new(work))));
        let ring = move || {
            if armed.swap(false, Relaxed) {
                // SAFETY: it takes numbers alone.
                let is_posted =
                    unsafe { PostMessageW(ptr::without_provenance_mut(window), WM_APP, 0, 0) };
                armed.fetch_or(is_posted == 0, Relaxed);
            }
        };
        Some((Self { window, is_armed }, Arc::new(ring)))
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        self.is_armed.store(false, Relaxed);
        // SAFETY: it is our own window.
        unsafe { DestroyWindow(ptr::without_provenance_mut(self.window)) };
        _ = WINDOWS.try_with(|all| all.borrow_mut().retain(|it| it.0 != self.window));
    }
}
