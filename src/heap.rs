//! Settings of glibc's allocator. Elsewhere these do nothing.

/// Call this before any thread starts.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only sets parameters of the allocator, and no other thread runs yet.
    unsafe {
        // glibc gives each thread a heap of its own, and what one frees the others cannot use.
        // With fewer than this, a hover and background work wait for each other's allocations.
        libc::mallopt(libc::M_ARENA_MAX, 3);
        // A thread's heap otherwise grows by a system call for each page.
        libc::mallopt(libc::M_TOP_PAD, 8 << 20);
        // The pad stops glibc from raising this by itself, and each edit would map fresh pages.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 8 << 20);
    }
}

/// Call this after work that made many small allocations, which glibc would keep for ever.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `malloc_trim` has no preconditions and may be called from any thread.
    unsafe {
        libc::malloc_trim(0);
    }
}
