"""Which rows the manual shows. bench/run's documented_sections must measure them."""

from results import Selection

FASTEST = "the fastest peer"
PIECES = r"(all|first)\d+"
DEFAULT_MODULUS = r"modulo 2\^61 - 1"
HELD_OUT = "grid/held-out"
GREP = "command/(english|code|russian)"
MAXIMA = r".*: maxima, (whole|64 KiB)"

# The chart and the README's table.
HEADLINES = (
    Selection("Held-out lists, whole texts", HELD_OUT, r".*: whole", FASTEST),
    Selection("Held-out lists, 20 to 1,280 bytes", HELD_OUT, rf".*: {PIECES}", FASTEST),
    Selection("Held-out lists, a column of rows", HELD_OUT, r".*: (each|scan)\d+", FASTEST),
    Selection("46 real jobs, whole texts", "jobs/rows", r".*: whole", FASTEST),
    Selection("One pattern of 2 to 64 bytes", "search/cells", r".*, \d\d? bytes", FASTEST),
    Selection("1 to 1,000 words, Unicode case", "multi/utf8", r".*", "Hyperscan"),
    Selection("Cutting chunks", "chunker/speed", MAXIMA, "FastCDC"),
    Selection("A delta from copies", "copies/delta", r"time, .*", "xdelta3"),
    Selection("Repeats in a corpus", "repeats/corpora", r"(?!memory).*", "libdivsufsort"),
    Selection("The longest common substring", "common/longest", r".*", "libdivsufsort"),
    Selection("Hashing every window", "hasher/hasher", r"windows.*", "textbook Rabin–Karp"),
    Selection("The command, 1 to 30,000 words", GREP, r".*", "grep or ripgrep"),
    Selection("Python, strings", "python/strings", r".*", "pyahocorasick"),
    Selection("Python, columns", "python/columns", r".*", "Polars"),
)

# The lines of the grid's summary: a label, and the rows of either half.
GRID = (
    ("Whole texts", r".*: whole"),
    ("Pieces, all matches", r".*: all\d+"),
    ("Pieces, the first match", r".*: first\d+"),
    ("Pieces, whole dictionaries only", rf".* dictionary, .*: {PIECES}"),
    ("Columns, `rk_multi_find_each`", r".*: each\d+"),
    ("Columns, `rk_scan_column`", r".*: scan\d+"),
)

# What each family's jobs start their names with, and its label.
JOB_FAMILIES = (
    ("dictionary", "104,334 English words"),
    ("segmentation", "349,046 Chinese words"),
    ("firewall", "Firewall rules, ignoring case"),
    ("extensions", "1,533 file extensions"),
    ("keywords", "C's keywords, leftmost longest"),
    ("escaping", "The five bytes that HTML escapes"),
    ("bytes", "2 to 64 single bytes"),
    ("rare words", "2 to 10 rare words"),
    ("shared ends", "10 words with the same ends"),
    ("casings", "Every casing of common strings"),
    ("foreign words", "1,000 words, most of them French"),
    ("fillers", "Patterns padded with the text's filler"),
    ("one pattern", "One pattern"),
)

CORPORA = (
    ("gcide", "40 MB of English"),
    ("cc1 and lto1", "65 MB of binaries"),
    ("dna", "16 MB of DNA"),
    ("linux", "200 MB of Linux's source"),
)

# The rows of a line must share their unit.
TABLES = {
    "search": (
        Selection("English, 4 bytes", "search/cells", r"english, 4 bytes"),
        Selection("English, 16 bytes", "search/cells", r"english, 16 bytes"),
        Selection("English, 256 bytes", "search/cells", r"english, 256 bytes"),
        Selection("Code, 2 to 1,024 bytes", "search/cells", r"code, .*"),
        Selection("A binary, 2 to 1,024 bytes", "search/cells", r"binary, .*"),
        Selection("DNA, 2 to 1,024 bytes", "search/cells", r"dna, .*"),
        Selection("Russian, Chinese, JSON, a log or gzip", "search/other-data", r".* bytes"),
        Selection("`rk_search_count` on 30 bytes", "jobs/rows", r".*: count30"),
        Selection("`rk_find` in lines of 16 to 256 bytes", "search/lines", r".* 16 to 256"),
        Selection("Adversarial inputs, 40 to 400,000 bytes", "search/adversarial", r".*wards"),
    ),
    "multi": (
        Selection("10 words in English", "multi/words", r"10 words.* bytes"),
        Selection("1,000 words", "multi/words", r"1,000 words.* bytes"),
        Selection("100,000 words", "multi/words", r"100,000 words.* bytes"),
        Selection("100,000 signatures in a binary", "multi/signatures", r"100,000 signatures"),
        Selection("100,000 DNA 32-mers", "multi/kmers", r"100,000 32-mers"),
        Selection("100,000 URLs in a log", "multi/mixed", r"100,000 URLs"),
        Selection("Pieces of Russian, Chinese, JSON, a log or gzip", "multi/other-data", r".*"),
        Selection("1 word, Unicode case", "multi/(utf8|awkward)", r".*, 1 word|.*Unicode case.*"),
        Selection("10 to 1,000 words, Unicode case", "multi/utf8", r".* words"),
        Selection("1 whole word", "multi/(whole-words|awkward)", r".*, 1 word|one whole word.*"),
        Selection("10 to 1,000 whole words", "multi/whole-words", r".*0 words"),
        Selection("Building 104,334 words", "jobs/rows", r"dictionary.*against aho-corasick"),
        Selection("Their memory", "jobs/rows", r"dictionary.*: memory"),
    ),
    "hasher": (
        Selection("Every window of 32 bytes", "hasher/hasher", rf"windows.*{DEFAULT_MODULUS}"),
        Selection("The same, other moduli", "hasher/hasher", rf"windows(?!.*{DEFAULT_MODULUS}).*"),
        Selection("The hash of 8 MB, any modulus", "hasher/hasher", r"hash of.*"),
        Selection("`slide` and `value` for each byte", "hasher/hasher", r"slide.*"),
    ),
    "common": (
        Selection("Longest, two E. coli genomes", "common/longest", r".*K12 and 536"),
        Selection("Longest, E. coli and S. aureus", "common/longest", r".*K12 and COL"),
        Selection("Longest, 8 MB of English on each side", "common/longest", r".*gcide"),
        Selection("Longest, 16 to 256 bytes on each side", "common/short", r"longest.*"),
        Selection("Maximal matches of 20 or more, two E. coli", "common/matches", r".*L = 20"),
        Selection("The same of 100 or more", "common/matches", r".*L = 100"),
    ),
    "repeats": (
        *(
            Selection(f"{label}, {length} bytes", "repeats/corpora", f"{name}, length {length}")
            for name, label in CORPORA
            for length in (50, 100)
        ),
        Selection("Peak memory beyond the input", "repeats/corpora", r"memory, .*"),
    ),
    "methods": tuple(
        Selection(label, "methods/held-out", work, "the best forced method")
        for label, work in (
            ("Whole texts", r".*: whole"),
            ("Pieces", rf".*: {PIECES}"),
            ("Columns", r".*: (each|scan)\d+"),
        )
    ),
    "hard-sets": (
        Selection("2 to 8 words that share a rare last letter", "multi/awkward", r".* end in ."),
        Selection("16 to 64 pairs of punctuation and digits", "multi/awkward", r".* pairs .*"),
        Selection("1,000 words, most of them foreign", "multi/awkward", r"1,000 words.*"),
        Selection("A flush after each 1,500 bytes", "multi/cliffs", r".* each 1,500 bytes"),
        Selection("A column, with nested or long patterns", "multi/cliffs", r".*, rows of .*"),
        Selection("Long signatures in zero-padded pages", "multi/cliffs", r".*against Hyperscan"),
        Selection("Long runs, flushed or folded", "multi/cliffs", r"100,000 (?!.*time at).*"),
        Selection("Thousands of nested whole words", "multi/cliffs", r".* whole words"),
        Selection("Adversarial sets of 300 and 3,000", "multi/adversarial", r"(?!.*time at).*"),
        Selection("Adversarial texts for the text flags", "multi/adversarial-flags", r".*"),
        Selection("Near misses of a period, up to 1 MB long", "multi/near-misses", r".* bytes"),
    ),
    "chunker": (
        Selection("`rk_chunker_new`, fed whole or by 64 KiB", "chunker/speed", MAXIMA),
        Selection("The same, fed by 4 KiB", "chunker/speed", r".*: maxima, 4 KiB"),
        Selection("`rk_chunker_new_fastcdc`", "chunker/speed", r".*: FastCDC, .*"),
        Selection("Either, on zeros, periods and rising hashes", "chunker/adversarial", r".*"),
        Selection("New bytes in a later version", "chunker/versions", r"(?!.*Linux).*"),
        Selection("The same, two releases of Linux", "chunker/versions", r".*Linux.*"),
        Selection("Changed by an inserted byte", "chunker/edits", r".*"),
    ),
    "copies": (
        Selection("Building the index", "copies/building", r"(?!size|peak).*"),
        Selection("Its size", "copies/building", r"size, .*"),
        Selection("A large text past an index of 5 MB", "copies/streaming", r".*"),
        Selection("A new version against the old", "copies/versions", r".*"),
        Selection("A text of 2 KB against 300 MB", "copies/page", r".*"),
        Selection("The number of copies", "copies/fewest", r".*", "the fewest possible"),
        Selection("Unchanged files that are one copy", "copies/files", r".*"),
        Selection("A delta through zstd, its time", "copies/delta", r"time, .*"),
        Selection("Its size", "copies/delta", r"size, .*"),
    ),
    "command": (
        Selection("`rk grep`, 1 word", GREP, r".* 1 word: .*"),
        Selection("100 words", GREP, r".* 100 words: .*"),
        Selection("30,000 words", GREP, r".* 30,000 words: .*"),
        Selection("1 or 100 words, with `-i`, `-w`, `-v` or `-C2`", "command/flags", r".*"),
        Selection("Peak memory", "command/memory", r".*", "allowed"),
    ),
    "python": (
        Selection("`find_all`, a call for each row", "python/strings", r".*each row"),
        Selection("`find_all`, one long string", "python/strings", r".*long string"),
        Selection("`contains_each`", "python/columns", r".*contains_each"),
        Selection("`count_each`", "python/columns", r".*count_each"),
        Selection("`replace_each`", "python/columns", r".*replace_each"),
        Selection("Two threads", "python/threads", r".*"),
    ),
}

# The rows that set librk's speed beside another implementation's, where under 1x is a loss.
CONTESTED = (
    Selection("Held-out lists", HELD_OUT, r".*"),
    Selection("Lists that were tuned on", "grid/tuning", r".*"),
    Selection("Real jobs", "jobs/rows", r".*: (?!build|memory).*"),
    Selection(
        "Other sets",
        "multi/(words|signatures|kmers|mixed|other-data|utf8|whole-words|awkward)",
        r"(?!.*(building|memory|a dictionary)).*",
    ),
    Selection("Adversarial sets", "multi/(adversarial.*|near-misses)", r"(?!.*time at).*"),
    Selection("One pattern", "search/.*", r"(?!.*time).*"),
    Selection("Chunking", "chunker/(speed|adversarial)", r".*"),
    Selection("Deltas", "copies/delta", r".*"),
    Selection("Repeats and common substrings", "(repeats|common)/.*", r"(?!memory).*"),
    Selection("Hashing", "hasher/hasher", r".*"),
    Selection("The command", "command/(?!memory).*", r".*"),
    Selection("Python", "python/(strings|columns)", r".*"),
)
