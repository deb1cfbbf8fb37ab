//! The WebAssembly module's exports. The page writes a request into a buffer, and reads the reply from it.

use std::cell::RefCell;

thread_local! {
    static PAGE: RefCell<nerode::web::Page> = RefCell::default();
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

// `no_mangle` is sound as long as no other symbol has these names, and this module is linked with nothing else.

/// Gives the buffer a length, keeping what it holds, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn nerode_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with its reply, and returns the reply's length.
#[unsafe(no_mangle)]
pub extern "C" fn nerode_reply() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = PAGE.with_borrow_mut(|page| page.reply(buffer)).into();
        buffer.len()
    })
}
