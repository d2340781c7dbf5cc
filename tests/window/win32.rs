//! The Windows desktop as a user has it: frames for the editor to live in, a mouse, keys and eyes.

use std::cell::RefCell;
use std::mem::zeroed;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use crate::picture::Picture;

/// Long enough for a software renderer to draw a frame or two.
const MOMENT: Duration = Duration::from_millis(120);

thread_local!(static KEYS: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

pub struct Desk;

fn handle(frame: u32) -> HWND {
    std::ptr::without_provenance_mut(frame as usize)
}

unsafe extern "system" fn listen(window: HWND, message: u32, w: WPARAM, l: LPARAM) -> LRESULT {
    if message == WM_KEYDOWN {
        KEYS.with_borrow_mut(|keys| keys.push(w as u8));
    }
    // SAFETY: the arguments are handed on as they came.
    unsafe { DefWindowProcW(window, message, w, l) }
}

/// Every test's host does this inside each call that it gets, as Carla does on a resize.
fn repaint_and_pump() {
    unsafe extern "system" fn repaint(window: HWND, _: LPARAM) -> i32 {
        // SAFETY: the system has just named the window.
        unsafe {
            RedrawWindow(
                window,
                null(),
                null_mut(),
                RDW_INVALIDATE | RDW_ALLCHILDREN | RDW_UPDATENOW,
            )
        };
        1
    }
    // SAFETY: the function has the signature that is asked for.
    unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(repaint), 0) };
    Desk.pause(Duration::from_millis(1));
}

impl Desk {
    pub fn connect() -> Result<Self> {
        // SAFETY: zeros make a valid class, and its name and function live for ever.
        unsafe {
            RegisterClassW(&WNDCLASSW {
                lpfnWndProc: Some(listen),
                lpszClassName: w!("Frame"),
                ..zeroed()
            })
        };
        butterknife_host::inside_callbacks(repaint_and_pump);
        Self.point_at([2500, 1500])?;
        Ok(Self)
    }

    /// A window such as a host puts an editor in. It listens for keys.
    pub fn open_frame(&self, corner: [i16; 2], size: [u32; 2]) -> Result<u32> {
        let ([x, y], [width, height]) = (corner.map(i32::from), size.map(u32::cast_signed));
        let (style, none) = (WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, null_mut());
        // SAFETY: the class is registered, and every other pointer may be null.
        let frame = unsafe {
            CreateWindowExW(
                0,
                w!("Frame"),
                null(),
                style,
                x,
                y,
                width,
                height,
                none,
                none,
                none,
                none,
            )
        };
        ensure!(!frame.is_null(), "no frame");
        self.pause(MOMENT);
        Ok(frame.addr() as u32)
    }

    pub fn resize_frame(&self, frame: u32, size: [u32; 2]) -> Result<()> {
        let ([width, height], flags) = (size.map(u32::cast_signed), SWP_NOMOVE | SWP_NOZORDER);
        // SAFETY: a stale handle only fails the call.
        ensure!(
            unsafe { SetWindowPos(handle(frame), null_mut(), 0, 0, width, height, flags) } != 0
        );
        Ok(())
    }

    pub fn close_frame(&self, frame: u32) -> Result<()> {
        // SAFETY: a stale handle only fails the call.
        ensure!(unsafe { DestroyWindow(handle(frame)) } != 0);
        Ok(())
    }

    /// Runs the message loop, which is also the editor's.
    pub fn pause(&self, time: Duration) {
        let end = Instant::now() + time;
        while Instant::now() < end {
            // SAFETY: zeros make a valid message, and it is handed on as it came.
            unsafe {
                let mut message = zeroed();
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                    std::thread::sleep(Duration::from_millis(2));
                } else {
                    TranslateMessage(&message);
                    DispatchMessageW(&message);
                }
            }
        }
    }

    pub fn point_at(&self, [x, y]: [i16; 2]) -> Result<()> {
        // SAFETY: it takes numbers alone.
        unsafe { SetCursorPos(x.into(), y.into()) };
        self.mouse(MOUSEEVENTF_MOVE)
    }

    fn mouse(&self, flags: MOUSE_EVENT_FLAGS) -> Result<()> {
        // SAFETY: it takes numbers alone.
        unsafe { mouse_event(flags, 0, 0, 0, 0) };
        self.pause(MOMENT);
        Ok(())
    }

    pub fn button(&self, is_down: bool) -> Result<()> {
        self.mouse(if is_down { MOUSEEVENTF_LEFTDOWN } else { MOUSEEVENTF_LEFTUP })
    }

    pub fn right_click(&self, place: [i16; 2]) -> Result<()> {
        self.point_at(place)?;
        [MOUSEEVENTF_RIGHTDOWN, MOUSEEVENTF_RIGHTUP].into_iter().try_for_each(|it| self.mouse(it))
    }

    pub fn key(&self, code: u8, is_down: bool) -> Result<()> {
        // SAFETY: both take numbers alone.
        unsafe {
            let scan = MapVirtualKeyW(code.into(), MAPVK_VK_TO_VSC) as u8;
            keybd_event(code, scan, if is_down { 0 } else { KEYEVENTF_KEYUP }, 0);
        }
        self.pause(MOMENT);
        Ok(())
    }

    /// The virtual keys of letters, digits and Space are their capitals.
    pub fn key_codes(&self, text: &str) -> Result<Vec<u8>> {
        Ok(text.to_uppercase().replace('\n', "\r").into_bytes())
    }

    pub fn control_code(&self) -> Result<u8> {
        Ok(VK_CONTROL as u8)
    }

    /// The keys that have reached the host's frames since the last call.
    pub fn take_keys(&self) -> Result<Vec<u8>> {
        Ok(KEYS.take())
    }

    /// Wine 8 shows no OpenGL child window on a software display, whatever draws it. So this reads
    /// the editor's last frame back, and crops it to the host's window as a screen would.
    pub fn photograph(&self, frame: u32) -> Result<Picture> {
        // SAFETY: a stale handle only fails the call.
        let editor = unsafe { GetWindow(handle(frame), GW_CHILD) };
        let ([width, height], [drawn_width, drawn_height]) =
            (size_of(handle(frame)), size_of(editor));
        let mut drawn = vec![0u8; 4 * drawn_width * drawn_height];
        // SAFETY: the buffer is as large as is claimed, and the context is given back.
        unsafe {
            let device = GetDC(editor);
            let context = wglCreateContext(device);
            if IsWindowVisible(editor) != 0 && wglMakeCurrent(device, context) != 0 {
                let (width, height, pixels) =
                    (drawn_width as i32, drawn_height as i32, drawn.as_mut_ptr());
                // A software renderer swaps by copying, so the last frame is still here.
                glReadBuffer(GL_BACK);
                glReadPixels(0, 0, width, height, GL_BGRA_EXT, GL_UNSIGNED_BYTE, pixels.cast());
            }
            wglMakeCurrent(null_mut(), null_mut());
            wglDeleteContext(context);
            ReleaseDC(editor, device);
        }
        let mut seen = vec![0; 4 * width * height];
        let shared = 4 * width.min(drawn_width);
        for (seen, drawn) in seen.chunks_mut(4 * width).zip(drawn.rchunks(4 * drawn_width.max(1))) {
            seen[..shared].copy_from_slice(&drawn[..shared]);
        }
        Ok(Picture::new([width as u32, height as u32], &seen))
    }
}

fn size_of(window: HWND) -> [usize; 2] {
    let mut rect = RECT::default();
    // SAFETY: the place is ours, and a stale handle only fails the call.
    unsafe { GetClientRect(window, &mut rect) };
    [rect.right as usize, rect.bottom as usize]
}
