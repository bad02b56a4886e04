//! Makes a Unix terminal hand over each key at once and unseen, and always puts it back.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use libc::{STDIN_FILENO, termios};

/// The terminal's former settings, which are restored when this is dropped.
pub struct KeyMode(termios);

impl KeyMode {
    /// `None` if standard input is no terminal, or is the shell's.
    pub fn enter() -> Option<Self> {
        if is_in_background() {
            return None;
        }
        let mut former = MaybeUninit::uninit();
        // SAFETY: `former` is filled in when the call succeeds.
        let former = unsafe {
            if libc::tcgetattr(STDIN_FILENO, former.as_mut_ptr()) != 0 {
                return None;
            }
            former.assume_init()
        };
        let mut wanted = former;
        wanted.c_lflag &= !(libc::ICANON | libc::ECHO);
        wanted.c_iflag &= !libc::IXON;
        (wanted.c_cc[libc::VMIN], wanted.c_cc[libc::VTIME]) = (1, 0);
        // Ctrl-Z and Ctrl-\ would leave for the shell with no chance to restore anything.
        wanted.c_cc[libc::VSUSP] = libc::_POSIX_VDISABLE;
        wanted.c_cc[libc::VQUIT] = libc::_POSIX_VDISABLE;
        apply(&wanted);
        Some(Self(former))
    }
}

impl Drop for KeyMode {
    fn drop(&mut self) {
        apply(&self.0);
    }
}

/// Whether the shell has kept the terminal, as after `&`. Reading it would then stop the process.
pub fn is_in_background() -> bool {
    // SAFETY: both only read the process's state.
    let (foreground, own) = unsafe { (libc::tcgetpgrp(STDIN_FILENO), libc::getpgrp()) };
    foreground > 0 && foreground != own
}

fn apply(settings: &termios) {
    // SAFETY: the settings outlive the call. It fails only if the terminal has gone.
    unsafe { libc::tcsetattr(STDIN_FILENO, libc::TCSANOW, settings) };
}
