//! The memchr and aho-corasick crates behind the C functions of `struct matcher`.

use aho_corasick::{AhoCorasick, AhoCorasickBuilder, Match, MatchKind};
use memchr::memmem::Finder;
use std::slice::from_raw_parts;

const IGNORE_CASE: u32 = 1;
const LEFTMOST_FIRST: u32 = 2;
const LEFTMOST_LONGEST: u32 = 4;

#[repr(C)]
pub struct Text {
    bytes: *const u8,
    len: usize,
}

/// The leading fields of `struct patterns`.
#[repr(C)]
pub struct Patterns {
    starts: *const *const u8,
    lengths: *const usize,
    count: usize,
}

impl Patterns {
    unsafe fn get(&self, index: usize) -> &[u8] {
        from_raw_parts(*self.starts.add(index), *self.lengths.add(index))
    }
}

#[repr(C)]
#[derive(Default)]
pub struct Tally {
    count: u64,
    sum: u64,
}

impl Tally {
    fn add(self, start: usize, pattern: usize) -> Tally {
        Tally {
            count: self.count + 1,
            sum: self.sum.wrapping_add(start as u64 + pattern as u64),
        }
    }
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_build(set: &Patterns, _flags: u32) -> Box<Finder<'static>> {
    Box::new(Finder::new(set.get(0)).into_owned())
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_list(finder: &Finder, text: Text) -> Tally {
    let text = from_raw_parts(text.bytes, text.len);
    let mut tally = Tally::default();
    let mut from = 0;
    while let Some(offset) = finder.find(&text[from..]) {
        tally = tally.add(from + offset, 0);
        from += offset + 1;
    }
    tally
}

#[no_mangle]
pub extern "C" fn shim_memchr_destroy(_finder: Box<Finder>) {}

/// 32-bit state numbers halve the tables.
type Automaton = AhoCorasick<u32>;

unsafe fn automaton(set: &Patterns, flags: u32, dfa: bool) -> Option<Box<Automaton>> {
    let kind = match flags & !IGNORE_CASE {
        LEFTMOST_FIRST => MatchKind::LeftmostFirst,
        LEFTMOST_LONGEST => MatchKind::LeftmostLongest,
        _ => MatchKind::Standard,
    };
    AhoCorasickBuilder::new()
        .dfa(dfa)
        .match_kind(kind)
        .ascii_case_insensitive(flags & IGNORE_CASE != 0)
        .build_with_size((0..set.count).map(|index| set.get(index)))
        .ok()
        .map(Box::new)
}

#[no_mangle]
pub unsafe extern "C" fn shim_dfa_build(set: &Patterns, flags: u32) -> Option<Box<Automaton>> {
    automaton(set, flags, true)
}

#[no_mangle]
pub unsafe extern "C" fn shim_nfa_build(set: &Patterns, flags: u32) -> Option<Box<Automaton>> {
    automaton(set, flags, false)
}

#[no_mangle]
pub unsafe extern "C" fn shim_automaton_list(automaton: &Automaton, text: Text) -> Tally {
    let text = from_raw_parts(text.bytes, text.len);
    let add = |tally: Tally, found: Match| tally.add(found.start(), found.pattern());
    if automaton.supports_overlapping() {
        automaton.find_overlapping_iter(text).fold(Tally::default(), add)
    } else {
        automaton.find_iter(text).fold(Tally::default(), add)
    }
}

#[no_mangle]
pub extern "C" fn shim_automaton_destroy(_automaton: Box<Automaton>) {}
