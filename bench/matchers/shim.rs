//! The memchr and aho-corasick crates behind the C functions of `struct matcher` and
//! `struct piecewise`.

use aho_corasick::{packed, AhoCorasick, AhoCorasickBuilder, Match, MatchKind};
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

    fn of_first(found: Option<Match>) -> Tally {
        found.map_or(Tally::default(), |found| Tally::default().add_match(found))
    }

    fn add_match(self, found: Match) -> Tally {
        self.add(found.start(), found.pattern())
    }
}

#[inline(always)]
unsafe fn each_piece(text: Text, len: usize, search: impl Fn(&[u8]) -> Tally) -> Tally {
    let mut total = Tally::default();
    for piece in from_raw_parts(text.bytes, text.len).chunks_exact(len.max(1)) {
        let one = search(piece);
        total.count += one.count;
        total.sum = total.sum.wrapping_add(one.sum);
    }
    total
}

/// Defines the function that lists a whole text by the one that lists pieces.
macro_rules! list_whole {
    ($name:ident, $all:ident, $built:ty) => {
        #[no_mangle]
        pub unsafe extern "C" fn $name(built: &$built, text: Text) -> Tally {
            let len = text.len;
            $all(built, text, len)
        }
    };
}

pub struct Needle {
    finder: Finder<'static>,
    /// From a match to the next possible start.
    period: usize,
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_build(set: &Patterns, flags: u32) -> Option<Box<Needle>> {
    if set.count != 1 || flags != 0 {
        return None;
    }
    let needle = set.get(0);
    let period = (1..=needle.len()).find(|&shift| needle.starts_with(&needle[shift..]))?;
    let finder = Finder::new(needle).into_owned();
    Some(Box::new(Needle { finder, period }))
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_all(needle: &Needle, text: Text, len: usize) -> Tally {
    let add = |tally: Tally, start: usize| tally.add(start, 0);
    match needle.finder.needle() {
        &[byte] => each_piece(text, len, |piece| {
            memchr::memchr_iter(byte, piece).fold(Tally::default(), add)
        }),
        _ => each_piece(text, len, |piece| {
            let mut tally = Tally::default();
            let mut from = 0;
            while let Some(offset) = needle.finder.find(&piece[from..]) {
                tally = add(tally, from + offset);
                from += offset + needle.period;
            }
            tally
        }),
    }
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_first(needle: &Needle, text: Text, len: usize) -> Tally {
    let tally =
        |found: Option<usize>| found.map_or(Tally::default(), |at| Tally::default().add(at, 0));
    match needle.finder.needle() {
        &[byte] => each_piece(text, len, |piece| tally(memchr::memchr(byte, piece))),
        _ => each_piece(text, len, |piece| tally(needle.finder.find(piece))),
    }
}

list_whole!(shim_memchr_list, shim_memchr_all, Needle);

#[no_mangle]
pub extern "C" fn shim_memchr_destroy(_needle: Box<Needle>) {}

/// 32-bit state numbers halve the tables.
type Automaton = AhoCorasick<u32>;

unsafe fn automaton(set: &Patterns, flags: u32, dfa: bool) -> Option<Box<Automaton>> {
    let kind = match flags & !IGNORE_CASE {
        LEFTMOST_FIRST => MatchKind::LeftmostFirst,
        LEFTMOST_LONGEST => MatchKind::LeftmostLongest,
        0 => MatchKind::Standard,
        _ => return None,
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
pub unsafe extern "C" fn shim_automaton_all(set: &Automaton, text: Text, len: usize) -> Tally {
    if set.supports_overlapping() {
        each_piece(text, len, |piece| {
            set.find_overlapping_iter(piece)
                .fold(Tally::default(), Tally::add_match)
        })
    } else {
        each_piece(text, len, |piece| {
            set.find_iter(piece)
                .fold(Tally::default(), Tally::add_match)
        })
    }
}

#[no_mangle]
pub unsafe extern "C" fn shim_automaton_first(set: &Automaton, text: Text, len: usize) -> Tally {
    each_piece(text, len, |piece| Tally::of_first(set.find(piece)))
}

list_whole!(shim_automaton_list, shim_automaton_all, Automaton);

#[no_mangle]
pub extern "C" fn shim_automaton_destroy(_automaton: Box<Automaton>) {}

pub struct Packed {
    searcher: packed::Searcher,
    overlapping: bool,
}

/// The packed searcher finds one match at a start. That is all of them, overlaps included, if no
/// pattern begins another.
#[no_mangle]
pub unsafe extern "C" fn shim_packed_build(set: &Patterns, flags: u32) -> Option<Box<Packed>> {
    let kind = match flags {
        0 | LEFTMOST_FIRST => packed::MatchKind::LeftmostFirst,
        LEFTMOST_LONGEST => packed::MatchKind::LeftmostLongest,
        _ => return None,
    };
    let searcher = packed::Config::new()
        .match_kind(kind)
        .builder()
        .extend((0..set.count).map(|index| set.get(index)))
        .build()?;
    let begins_another = |i| (0..set.count).any(|k| k != i && set.get(k).starts_with(set.get(i)));
    let overlapping = flags == 0;
    if overlapping && (0..set.count).any(begins_another) {
        return None;
    }
    Some(Box::new(Packed {
        searcher,
        overlapping,
    }))
}

#[no_mangle]
pub unsafe extern "C" fn shim_packed_all(set: &Packed, text: Text, len: usize) -> Tally {
    each_piece(text, len, |piece| {
        let mut tally = Tally::default();
        let mut from = 0;
        while let Some(found) = set.searcher.find_at(piece, from) {
            from = if set.overlapping {
                found.start() + 1
            } else {
                found.end()
            };
            tally = tally.add_match(found);
        }
        tally
    })
}

#[no_mangle]
pub unsafe extern "C" fn shim_packed_first(set: &Packed, text: Text, len: usize) -> Tally {
    each_piece(text, len, |piece| Tally::of_first(set.searcher.find(piece)))
}

list_whole!(shim_packed_list, shim_packed_all, Packed);

#[no_mangle]
pub extern "C" fn shim_packed_destroy(_set: Box<Packed>) {}
