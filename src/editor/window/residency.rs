//! Keeps this library in memory until the host quits, once the system holds pointers into it that
//! cannot be taken back.

#![expect(unsafe_code, reason = "this is the system's own interface")]

#[cfg(unix)]
pub fn stay_loaded() {
    // SAFETY: the address is of our own code, zeros make a valid answer, and the name that comes
    // back is of a file that is loaded. Opening that again runs nothing.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(stay_loaded as *const _, &mut info) != 0 {
            // This fails only for the standalone program, which needs no keeping.
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(windows)]
pub fn stay_loaded() {
    use windows_sys::Win32::System::LibraryLoader::*;

    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: under these flags the name is an address in our own code, and is not read.
    unsafe { GetModuleHandleExW(flags, stay_loaded as *const _, &mut std::ptr::null_mut()) };
}
