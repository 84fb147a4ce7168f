//! What stops a search from outside: a flag or a deadline, and how long passes listen for it.

use core::sync::atomic::{AtomicBool, Ordering};
#[cfg(feature = "std")]
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Default)]
pub struct Interrupt<'a> {
    flag: Option<&'a AtomicBool>,
    #[cfg(feature = "std")]
    deadline: Option<Instant>,
}

impl<'a> Interrupt<'a> {
    pub fn on(mut self, flag: &'a AtomicBool) -> Self {
        self.flag = Some(flag);
        self
    }

    #[cfg(feature = "std")]
    pub fn within(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    pub fn is_raised(&self) -> bool {
        self.is_late() || self.is_cancelled()
    }

    pub fn is_late(&self) -> bool {
        #[cfg(feature = "std")]
        return self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        #[cfg(not(feature = "std"))]
        false
    }

    pub fn is_cancelled(&self) -> bool {
        self.flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

/// The items between two polls: a few milliseconds, even if each misses the caches.
pub const PERIOD: usize = 1 << 16;

/// Says whether to stop.
pub type Poll<'a> = &'a dyn Fn() -> bool;

/// A pass was given up, and what it was building is lost.
#[derive(Debug)]
pub struct Interrupted;

/// Counts the items of a pass, and polls after each [`PERIOD`] of them. So a short pass always ends.
pub struct Pulse<'a> {
    poll: Poll<'a>,
    items: usize,
}

impl<'a> Pulse<'a> {
    pub fn new(poll: Poll<'a>) -> Self {
        Self { poll, items: 0 }
    }

    #[inline]
    pub fn count(&mut self, items: usize) -> Result<(), Interrupted> {
        self.items += items;
        if self.items >= PERIOD {
            self.items = 0;
            if (self.poll)() {
                return Err(Interrupted);
            }
        }
        Ok(())
    }
}

/// The result of work that nothing interrupts.
pub fn whole<T>(work: impl FnOnce(Poll<'_>) -> Result<T, Interrupted>) -> T {
    work(&|| false).expect("nothing interrupts it")
}
