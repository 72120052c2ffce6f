"""Which rows the manual shows. bench/run's documented_sections must measure them."""

from results import Selection

FASTEST = "the fastest peer"
SIZES = "(20|80|320|1280)"
DEFAULT_MODULUS = r"modulo 2\^61 - 1"

# The chart and the README's table.
HEADLINES = (
    Selection("Real jobs, 2 MB of text", "jobs/rows", r".*: whole", FASTEST),
    Selection("Real jobs, 20 to 1,280 bytes", "jobs/rows", rf".*: all{SIZES}", FASTEST),
    Selection("The same, first match only", "jobs/rows", rf".*: first{SIZES}", FASTEST),
    Selection("A column of short texts", "jobs/rows", r".*: column\d+", "a call for each text"),
    Selection(
        "One pattern of 2 to 64 bytes in prose", "search/cells", r"english, \d\d? bytes", FASTEST
    ),
    Selection("10 to 100,000 words in prose", "multi/words", r".* bytes", FASTEST),
    Selection("1 to 1,000 words, Unicode case", "multi/utf8", r".*", "Hyperscan"),
    Selection("Hashing every window", "hasher/hasher", r"windows.*", "textbook Rabin–Karp"),
    Selection("The longest common substring", "common/longest", r".*", "libdivsufsort"),
    Selection("Repeats in a corpus", "repeats/corpora", r"(?!memory).*", "libdivsufsort"),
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

# A line shows the row, of those that it selects, in which librk does worst.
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
        Selection("1 word, Unicode case", "multi/utf8", r".*, 1 word"),
        Selection("10 to 1,000 words, Unicode case", "multi/utf8", r".* words"),
        Selection("1 whole word", "multi/whole-words", r".*, 1 word"),
        Selection("10 to 1,000 whole words", "multi/whole-words", r".*0 words"),
        Selection("1,000 words, a flush after each line", "multi/flush", r".*"),
        Selection("Adversarial sets of 300 and 3,000", "multi/adversarial", r"(?!.*time at).*"),
        Selection("Adversarial texts for the text flags", "multi/adversarial-flags", r".*"),
        Selection("Near misses of a period, up to 1 MB long", "multi/near-misses", r".* bytes"),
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
}
