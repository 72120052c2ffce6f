"""Random inputs, and the answers in plain Python that the package is held to."""

import re

# Every width of a str and of UTF-8; the greatest character of each width; a pair of surrogates;
# letters whose other case has another length in UTF-8; characters that share two of three bytes.
ALPHABETS = [
    "ab",
    "abAB _",
    "aéÉ ",
    "aÿþ ",
    "aяЯσςΣ ",
    "kK\u212asSſ-",
    "a中丮\uffff ",
    "a😀😁\U0010ffffé ",
    "a\ud83d\ude00 \0",
]


def draw(rng, alphabet, most, least=0):
    return "".join(rng.choices(alphabet, k=rng.randint(least, most)))


def draw_patterns(rng, alphabet):
    letters = [each for each in alphabet if not "\ud800" <= each <= "\udfff"]
    return [draw(rng, letters, 4, 1) for _ in range(rng.choice([1, 2, 5, 30]))]


def draw_options(rng, modes=("longest", "first", "overlapping")):
    return {
        "ignore_case": rng.random() < 0.5,
        "whole_words": rng.random() < 0.3,
        "mode": rng.choice(modes),
    }


def cut(rng, text):
    """The text in pieces, some of them empty."""
    edges = sorted(rng.choices(range(len(text) + 1), k=rng.randint(0, 12)))
    return [text[start:end] for start, end in zip([0, *edges], [*edges, len(text)])]


def find_all(patterns, text, ignore_case=False, whole_words=False, mode="longest"):
    template = r"(?<!\w)(?=(%s)(?!\w))" if whole_words else "(?=(%s))"
    if isinstance(text, bytes):
        template = template.encode()
    flags = re.IGNORECASE if ignore_case else 0
    found = sorted(
        (match.start(1), index, match.end(1))
        for index, pattern in enumerate(patterns)
        for match in re.finditer(template % re.escape(pattern), text, flags)
    )
    if mode == "longest":
        found.sort(key=lambda each: (each[0], -each[2]))
    matches = []
    for start, index, end in found:
        if mode == "overlapping" or not matches or start >= matches[-1][1]:
            matches.append((start, end, index))
    return matches


def replace(text, matches, replacements):
    pieces, done = [], 0
    for start, end, index in matches:
        pieces += [text[done:start], replacements[index]]
        done = end
    return text[:0].join([*pieces, text[done:]])


def windows(texts, length):
    for number, text in enumerate(texts):
        for start in range(len(text) - length + 1):
            yield number, start, tuple(text[start:start + length])


def covered(spans):
    return {(text, at) for text, start, end, *_ in spans for at in range(start, end)}


def repeats(texts, length, all_copies=False, other_texts=False):
    places = {}
    for number, start, window in windows(texts, length):
        places.setdefault(window, []).append((number, start))
    spans = []
    for number, start, window in windows(texts, length):
        if any(
            (other != (number, start) if all_copies else other < (number, start))
            and not (other_texts and other[0] == number)
            for other in places[window]
        ):
            joins = spans and spans[-1][0] == number and spans[-1][2] >= start
            spans.append((number, spans.pop()[1] if joins else start, start + length))
    return spans


def maximal_matches(a, b):
    matches = []
    for i in range(len(a)):
        for j in range(len(b)):
            if a[i] == b[j] and not (i and j and a[i - 1] == b[j - 1]):
                length = 1
                while i + length < len(a) and j + length < len(b):
                    if a[i + length] != b[j + length]:
                        break
                    length += 1
                matches.append((i, j, length))
    return matches


def polynomial(symbols, base, modulus):
    value = 0
    for symbol in symbols:
        value = (value * base + symbol) % modulus
    return value


def random_bytes(count):
    """The generator of the chunker's known answers."""
    state, data = 1, bytearray()
    for _ in range(count):
        state = (state * 1103515245 + 12345) % 2**32
        data.append(state >> 24)
    return bytes(data)
