/* The inputs that are generated. */
#include <stdio.h>

#include "chunker.h"
#include "core/bytes.h"

enum { LOG_LEN = 16000000, MAX_LINE = 256, WINDOW = 16 };

/* B and M for seed 0. */
static const uint32_t BASE = 0x7b1dcdad;
static const uint32_t MULTIPLIER = 0xe220a839;
static const uint32_t MULTIPLIER_INVERSE = 0x14aec609;

/* A web server's access log: a clock that ticks, a few hundred clients, and a few paths. */
static struct bench_text make_log(void)
{
    static const char *const paths[] = {"/index.html?page=", "/api/v2/orders/", "/static/img/item-",
                                        "/health?probe=", "/api/v2/users/"};
    static const char *const agents[] = {"Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Firefox/128.0",
                                         "curl/7.88.1", "Go-http-client/2.0"};
    struct bench_text log = {bench_alloc(LOG_LEN + MAX_LINE, 1), 0};
    uint64_t seed = 1;
    for (size_t second = 0; log.len < LOG_LEN; second += bench_random(&seed) % 2) {
        const size_t client = bench_random(&seed) % 700;
        const size_t path = bench_random(&seed) % COUNT_OF(paths);
        const size_t item = bench_random(&seed) % 5000;
        log.len += (size_t)snprintf((char *)log.bytes + log.len, MAX_LINE,
                                    "10.0.%zu.%zu - - [01/Mar/2024:%02zu:%02zu:%02zu +0000] \"GET "
                                    "%s%zu HTTP/1.1\" %d %zu \"%s\"\n",
                                    client / 250, client % 250, second / 3600, second / 60 % 60,
                                    second % 60, paths[path], item, item % 16 == 0 ? 404 : 200,
                                    200 + item * 7 % 9000, agents[client % COUNT_OF(agents)]);
    }
    return log;
}

struct bench_text load_input(const char *name)
{
    return strcmp(name, "log") == 0 ? make_log() : bench_load(name);
}

void fill_periodic(struct bench_text text, size_t period)
{
    uint64_t seed = period;
    for (size_t i = 0; i < text.len; i++) {
        text.bytes[i] = i < period ? (uint8_t)bench_random(&seed) : text.bytes[i - period];
    }
}

/* The hash of the position at `bytes` under seed 0. */
static uint32_t hash_before(const uint8_t *bytes)
{
    uint32_t sum = 0;
    for (const uint8_t *word = bytes - WINDOW; word < bytes; word += 4) {
        sum = sum * BASE + rki_load32(word);
    }
    return sum * MULTIPLIER;
}

/* Sets the four bytes before `bytes` so that the position has that hash. */
static void force_hash(uint8_t *bytes, uint32_t hash)
{
    const uint32_t word = rki_load32(bytes - 4) + (hash - hash_before(bytes)) * MULTIPLIER_INVERSE;
    for (size_t i = 0; i < 4; i++) {
        (bytes - 4)[i] = (uint8_t)(word >> 8 * i);
    }
}

void fill_rising(struct bench_text text, size_t gap)
{
    memset(text.bytes, 0, text.len);
    /* A position in between that beat the planted hashes would end the rise. So those start high,
     * and one that lets a neighbour beat it is taken out, to be tried again a byte further on. */
    uint32_t hash = UINT32_MAX - (uint32_t)(text.len / gap * 2);
    const size_t after = rki_min(gap - 4, WINDOW);
    for (size_t at = WINDOW + gap; at + gap <= text.len;) {
        force_hash(text.bytes + at, ++hash);
        bool beaten = false;
        for (size_t other = at - 3; other <= at + after; other++) {
            beaten |= hash_before(text.bytes + other) > hash;
        }
        if (beaten) {
            memset(text.bytes + at - 4, 0, 4);
        }
        at += beaten ? 1 : gap;
    }
}
