//! librk from Rust. Build with `rustc --edition 2021 rkdemo.rs`.

use std::ffi::{OsStr, OsString};
use std::{env, error::Error, fs, os::unix::ffi::OsStringExt, process::ExitCode, str};

const USAGE: &str = "\
usage: rkdemo A B [PATTERN...]
       rkdemo --lines A [PATTERN...]

Prints the hash of file A, each occurrence of the patterns in it, and the longest substring that it
shares with file B. With --lines it prints the number of each line of A that has a match, and the
start and the pattern of its first.";

/// A safe layer over the C calls.
mod rk {
    use std::ffi::{c_void, CStr};
    use std::io::{self, Read};
    use std::{error, fmt, os::raw::c_char, ptr};

    pub const DEFAULT_BASE: u64 = 0x13c6_ef37_2fe9_4f8e;
    pub const DEFAULT_MODULUS: u64 = (1 << 61) - 1;
    const NOT_FOUND: usize = 1;

    #[repr(C)]
    #[derive(Clone, Copy, Default)]
    pub struct Match {
        pub start: u64,
        pub length: u64,
        pub pattern: u64,
    }

    #[repr(C)]
    #[derive(Default)]
    pub struct CommonMatch {
        pub a_start: u64,
        pub b_start: u64,
        pub length: u64,
    }

    type Handle = *mut c_void;

    #[link(name = "rk")]
    extern "C" {
        fn rk_status_string(status: i32) -> *const c_char;
        fn rk_hasher_new(out: *mut Handle, base: u64, modulus: u64) -> i32;
        fn rk_hasher_free(hasher: Handle);
        fn rk_hasher_hash(hasher: Handle, data: *const u8, len: usize) -> u64;
        fn rk_multi_new(
            out: *mut Handle,
            patterns: *const *const u8,
            lengths: *const usize,
            count: usize,
            flags: u32,
        ) -> i32;
        fn rk_multi_free(multi: Handle);
        fn rk_multi_find_each(
            multi: Handle,
            bytes: *const u8,
            offsets: *const u64,
            count: usize,
            firsts: *mut Match,
        ) -> isize;
        fn rk_multi_scan(out: *mut Handle, multi: Handle) -> i32;
        fn rk_scan_feed(scan: Handle, chunk: *const u8, len: usize) -> i32;
        fn rk_scan_finish(scan: Handle) -> i32;
        fn rk_scan_next(scan: Handle, matches: *mut Match, capacity: usize) -> isize;
        fn rk_scan_free(scan: Handle);
        fn rk_common_longest(
            a: *const u8,
            a_len: usize,
            b: *const u8,
            b_len: usize,
            flags: u32,
            found: *mut CommonMatch,
        ) -> i32;
    }

    #[derive(Debug)]
    pub enum Error {
        Status(i32),
        Io(io::Error),
    }

    impl fmt::Display for Error {
        fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            match self {
                // SAFETY: the string is static and never null.
                Error::Status(status) => unsafe { CStr::from_ptr(rk_status_string(*status)) }
                    .to_string_lossy()
                    .fmt(formatter),
                Error::Io(cause) => cause.fmt(formatter),
            }
        }
    }

    impl error::Error for Error {}

    /// Takes an `rk_status` or a `ptrdiff_t`.
    fn check(result: isize) -> Result<usize, Error> {
        usize::try_from(result).map_err(|_| Error::Status(result as i32))
    }

    /// An object of the library, and the call that frees it.
    struct Owned(Handle, unsafe extern "C" fn(Handle));

    impl Owned {
        fn new(
            make: impl FnOnce(*mut Handle) -> i32,
            free: unsafe extern "C" fn(Handle),
        ) -> Result<Self, Error> {
            let mut handle = ptr::null_mut();
            check(make(&mut handle) as isize)?;
            Ok(Owned(handle, free))
        }
    }

    impl Drop for Owned {
        fn drop(&mut self) {
            // SAFETY: the handle came from the matching constructor, and is freed only here.
            unsafe { (self.1)(self.0) }
        }
    }

    pub struct Hasher(Owned);

    impl Hasher {
        pub fn new(base: u64, modulus: u64) -> Result<Self, Error> {
            // SAFETY: the library checks the numbers.
            let make = |out| unsafe { rk_hasher_new(out, base, modulus) };
            Owned::new(make, rk_hasher_free).map(Hasher)
        }

        pub fn hash(&self, data: &[u8]) -> u64 {
            // SAFETY: the slice is read only during the call.
            unsafe { rk_hasher_hash(self.0 .0, data.as_ptr(), data.len()) }
        }
    }

    pub struct Multi(Owned);

    impl Multi {
        pub fn new(patterns: &[Vec<u8>]) -> Result<Self, Error> {
            let (starts, lengths): (Vec<_>, Vec<_>) =
                patterns.iter().map(|p| (p.as_ptr(), p.len())).unzip();
            let count = patterns.len();
            // SAFETY: both arrays have `count` elements, and the patterns are copied.
            let make =
                |out| unsafe { rk_multi_new(out, starts.as_ptr(), lengths.as_ptr(), count, 0) };
            Owned::new(make, rk_multi_free).map(Multi)
        }

        /// The first match of each text, from a single call.
        pub fn find_each(&self, texts: &[&[u8]]) -> Result<Vec<Option<Match>>, Error> {
            let (bytes, count) = (texts.concat(), texts.len());
            let mut offsets = vec![0; count + 1];
            for (i, text) in texts.iter().enumerate() {
                offsets[i + 1] = offsets[i] + text.len() as u64;
            }
            let mut firsts = vec![Match::default(); count];
            let out = firsts.as_mut_ptr();
            // SAFETY: the offsets end at the bytes' length, and `firsts` has `count` elements.
            check(unsafe {
                rk_multi_find_each(self.0 .0, bytes.as_ptr(), offsets.as_ptr(), count, out)
            })?;
            let found = |first: Match| (first.length > 0).then_some(first);
            Ok(firsts.into_iter().map(found).collect())
        }

        /// Calls `found` on each match in the stream, in order.
        pub fn scan(
            &self,
            mut stream: impl Read,
            mut found: impl FnMut(&Match),
        ) -> Result<(), Error> {
            let mut chunk = vec![0; 65536];
            let mut batch = [Match::default(); 256];
            // SAFETY: the scan ends with this call, so the set outlives it.
            let scan = Owned::new(|out| unsafe { rk_multi_scan(out, self.0 .0) }, rk_scan_free)?;
            loop {
                let len = match stream.read(&mut chunk) {
                    Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                    result => result.map_err(Error::Io)?,
                };
                // SAFETY: the chunk stays untouched until a short batch has released it.
                check(match len {
                    0 => unsafe { rk_scan_finish(scan.0) },
                    _ => unsafe { rk_scan_feed(scan.0, chunk[..len].as_ptr(), len) },
                } as isize)?;
                let mut count = batch.len();
                while count == batch.len() {
                    // SAFETY: the capacity is the batch's own.
                    count = check(unsafe { rk_scan_next(scan.0, batch.as_mut_ptr(), count) })?;
                    batch[..count].iter().for_each(&mut found);
                }
                if len == 0 {
                    return Ok(());
                }
            }
        }
    }

    pub fn longest_common(a: &[u8], b: &[u8]) -> Result<Option<CommonMatch>, Error> {
        let mut found = CommonMatch::default();
        // SAFETY: the slices are read only during the call.
        let status =
            unsafe { rk_common_longest(a.as_ptr(), a.len(), b.as_ptr(), b.len(), 0, &mut found) };
        Ok((check(status as isize)? != NOT_FOUND).then_some(found))
    }
}

fn read(path: &OsStr) -> Result<Vec<u8>, String> {
    fs::read(path).map_err(|cause| format!("{}: {cause}", path.to_string_lossy()))
}

/// Warns if the file was saved in an encoding in which the patterns would be missed.
fn read_for_search(path: &OsStr, patterns: &[Vec<u8>]) -> Result<Vec<u8>, String> {
    let (text, name) = (read(path)?, path.to_string_lossy());
    let ascii = patterns.concat().is_ascii();
    if !patterns.is_empty() && matches!(text[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        eprintln!("rkdemo: warning: {name} is UTF-16, so patterns may be missed");
    } else if !ascii && !text.contains(&0) && str::from_utf8(&text).is_err() {
        eprintln!("rkdemo: warning: {name} is not UTF-8, so patterns may be missed");
    }
    Ok(text)
}

fn search_lines(path: &OsStr, patterns: &[Vec<u8>]) -> Result<(), Box<dyn Error>> {
    let text = read_for_search(path, patterns)?;
    // A line ends in LF, CRLF or CR.
    let lines: Vec<_> = text
        .split(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
        .flat_map(|line| line.split(|&byte| byte == b'\r'))
        .collect();
    for (number, first) in (1..).zip(rk::Multi::new(patterns)?.find_each(&lines)?) {
        if let Some(first) = first {
            println!("line {number} {} {}", first.start, first.pattern);
        }
    }
    Ok(())
}

fn compare(a_path: &OsStr, b_path: &OsStr, patterns: &[Vec<u8>]) -> Result<(), Box<dyn Error>> {
    let multi = rk::Multi::new(patterns)?;
    let (a, b) = (read_for_search(a_path, patterns)?, read(b_path)?);

    let hasher = rk::Hasher::new(rk::DEFAULT_BASE, rk::DEFAULT_MODULUS)?;
    println!("hash {}", hasher.hash(&a));
    multi.scan(a.as_slice(), |found| {
        println!("match {} {}", found.start, found.pattern)
    })?;
    match rk::longest_common(&a, &b)? {
        Some(found) => println!(
            "longest {} {} {}",
            found.a_start, found.b_start, found.length
        ),
        None => println!("longest none"),
    }
    Ok(())
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let words = arguments.iter().skip(2).cloned();
    let patterns: Vec<_> = words.map(OsString::into_vec).collect();
    match &arguments[..] {
        [option, ..] if option == "-h" || option == "--help" => {
            println!("{USAGE}");
            Ok(())
        }
        [option, path, ..] if option == "--lines" => search_lines(path, &patterns),
        [a_path, b_path, ..] => compare(a_path, b_path, &patterns),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    if let Err(error) = run() {
        eprintln!("rkdemo: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
