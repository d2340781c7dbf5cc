//! Hands unclaimed keys on to the host on Windows.
//!
//! There a click gives the editor the focus, and baseview's message hook then swallows every key,
//! declined or not. The newest hook is called first, so ours readdresses those keys to the host's
//! window before baseview sees them. They then go through the host's message loop like any other.

#![expect(unsafe_code, reason = "this is the system's own interface")]

use std::cell::RefCell;
use std::error::Error;
use std::ptr;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::HiDpi::GetDpiForWindow;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyState, VK_CONTROL, VK_RMENU, VK_SHIFT,
};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::news::News;
use crate::editor::keys::{KeyName, KeyRule, held};

thread_local! {
    /// Each open editor's window, and the keys that it has a use for.
    static CLAIMS: RefCell<Vec<(usize, KeyRule)>> = const { RefCell::new(Vec::new()) };
}

pub fn check_support() -> Result<(), Box<dyn Error>> {
    Ok(())
}

/// It is made, used and dropped on the window's thread.
pub struct Relay {
    hook: usize,
    window: usize,
    dots_per_inch: u32,
}

fn dots_per_inch(window: usize) -> u32 {
    // SAFETY: a stale handle only fails the call.
    unsafe { GetDpiForWindow(ptr::without_provenance_mut(window)) }
}

impl Relay {
    pub fn new(window: &impl HasWindowHandle, has_host: bool) -> Option<Self> {
        if !has_host {
            return None;
        }
        let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        // SAFETY: the function has a hook's signature, and is unhooked before the library can go.
        let hook = unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(readdress), ptr::null_mut(), GetCurrentThreadId())
        };
        let window = handle.hwnd.get().cast_unsigned();
        CLAIMS.with_borrow_mut(|claims| claims.push((window, KeyRule::default())));
        Some(Self { hook: hook.addr(), window, dots_per_inch: dots_per_inch(window) })
    }

    /// The hook has already dealt with this frame's keys. Windows tells only a top-level window of
    /// a move to another monitor, so baseview never hears of it.
    pub fn before_frame(&mut self, _: &egui::Context) -> News {
        let now = dots_per_inch(self.window);
        let has_moved = std::mem::replace(&mut self.dots_per_inch, now) != now;
        let window = ptr::without_provenance_mut(self.window);
        // SAFETY: a stale handle only fails the calls.
        let is_hidden =
            unsafe { IsWindowVisible(window) == 0 || IsIconic(GetAncestor(window, GA_ROOT)) != 0 };
        News { monitor_scale: has_moved.then(|| f64::from(now) / 96.0), is_hidden, shortcuts: None }
    }

    pub fn after_frame(&mut self, claim: KeyRule) {
        CLAIMS.with_borrow_mut(|claims| {
            claims.iter_mut().filter(|it| it.0 == self.window).for_each(|it| it.1 = claim);
        });
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        // SAFETY: it is our own hook, or null if there was none, which only fails the call.
        unsafe { UnhookWindowsHookEx(ptr::without_provenance_mut(self.hook)) };
        _ = CLAIMS.try_with(|claims| claims.borrow_mut().retain(|it| it.0 != self.window));
    }
}

unsafe extern "system" fn readdress(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    if code >= 0
        // SAFETY: for a code that is not negative, this kind of hook is given a message to change.
        && let Some(message) = unsafe { (message as *mut MSG).as_mut() }
        && is_for_the_host(message)
    {
        // SAFETY: it only looks a handle up.
        message.hwnd = unsafe { GetParent(message.hwnd) };
    }
    // SAFETY: the arguments are handed on as they came.
    unsafe { CallNextHookEx(ptr::null_mut(), code, removal, message) }
}

fn is_for_the_host(message: &MSG) -> bool {
    let claim = CLAIMS.try_with(|claims| {
        claims.try_borrow().ok()?.iter().find(|it| it.0 == message.hwnd.addr()).map(|it| it.1)
    });
    let Ok(Some(claim)) = claim else { return false };
    // SAFETY: it takes a number alone.
    let [has_control, has_shift, has_right_alt] =
        [VK_CONTROL, VK_SHIFT, VK_RMENU].map(|key| unsafe { GetKeyState(key.into()) } < 0);
    // Windows reports AltGr, which types characters such as @, as Ctrl with the right Alt.
    let has_control = has_control && !has_right_alt;
    match message.message {
        WM_KEYDOWN | WM_KEYUP => !claim
            .takes(held(has_control, has_shift), |key: &KeyName| key.windows == message.wParam),
        // With Alt: Alt-Tab and Alt-F4 are never ours.
        WM_SYSKEYDOWN | WM_SYSKEYUP => true,
        _ => false,
    }
}
