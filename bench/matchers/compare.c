#include "matchers.h"

#include <inttypes.h>

#include "support/baselines.h"
#include "support/memo.h"

/*
 * Every peer is first timed on a sample: slices from all over the text, a sixteenth of it in all.
 * The fastest is timed on the whole text, and so is each other whose sample came within this factor
 * of that run.
 */
static const double SAMPLE_MARGIN = 2.5;
enum { SLICES = 16, MAX_PEERS = 6 };

struct instance {
    const struct matcher *matcher;
    void **built;
    size_t built_count;
    struct bench_text text;
    struct result result;
};

static void instance_destroy(struct instance *instance)
{
    while (instance->built_count > 0) {
        instance->matcher->destroy(instance->built[--instance->built_count]);
    }
    free((void *)instance->built);
    instance->built = NULL;
}

static struct instance build_once(const struct matcher *matcher, struct workload work)
{
    const size_t count = work.one_by_one ? work.set->count : 1;
    struct instance instance = {.matcher = matcher, .result.name = matcher->name};
    if (matcher->build == NULL) {
        return instance;
    }
    instance.built = bench_alloc(count, sizeof(void *));
    const double start = bench_now();
    for (size_t i = 0; i < count; i++) {
        const struct patterns set = work.one_by_one ? patterns_pick(work.set, i) : *work.set;
        instance.built[i] = matcher->build(&set, work.flags);
        if (instance.built[i] == NULL) {
            instance_destroy(&instance);
            return instance;
        }
        instance.built_count++;
    }
    instance.result.build_seconds = bench_now() - start;
    return instance;
}

/* Building a large set is timed too, as the best of three unless it takes over a second. */
static struct instance instance_build(const struct matcher *matcher, struct workload work)
{
    struct instance instance = build_once(matcher, work);
    double best = instance.result.build_seconds;
    for (size_t runs = 1; runs < 3 && best < 1 && work.set->count >= LARGE_SET; runs++) {
        instance_destroy(&instance);
        instance = build_once(matcher, work);
        best = instance.result.build_seconds < best ? instance.result.build_seconds : best;
    }
    instance.result.build_seconds = best;
    return instance;
}

static void list_all(void *context)
{
    struct instance *instance = context;
    struct tally total = {0, 0};
    for (size_t i = 0; i < instance->built_count; i++) {
        const struct tally tally = instance->matcher->list(instance->built[i], instance->text);
        total.count += tally.count;
        total.sum += tally.sum;
    }
    instance->result.tally = total;
}

typedef double timer(void (*run)(void *context), void *context);

static double time_once(void (*run)(void *context), void *context)
{
    return bench_time_for(run, context, BENCH_ONCE);
}

static struct result run(struct instance *instance, struct bench_text text, timer *time)
{
    instance->text = text;
    if (instance->built != NULL) {
        const double bytes = (double)text.len * (double)instance->built_count;
        instance->result.speed = bytes / time(list_all, instance) * 1e-9;
    }
    return instance->result;
}

static struct result measure_with(const struct matcher *matcher, struct workload work, timer *time)
{
    struct instance instance = instance_build(matcher, work);
    const struct result result = run(&instance, work.text, time);
    instance_destroy(&instance);
    return result;
}

struct result measure(const struct matcher *matcher, struct workload work)
{
    return measure_with(matcher, work, work.brief ? bench_time_briefly : bench_time);
}

void require_same(struct workload work, struct result ours, struct result theirs)
{
    bench_require(theirs.speed <= 0 || (ours.tally.count == theirs.tally.count &&
                                        ours.tally.sum == theirs.tally.sum),
                  "%s: %s and %s differ, with %" PRIu64 " and %" PRIu64 " matches", work.name,
                  ours.name, theirs.name, ours.tally.count, theirs.tally.count);
}

void require_agreement(struct workload work, const struct matcher *ours,
                       const struct matcher *other)
{
    if (bench_peers()) {
        require_same(work, measure_with(ours, work, time_once),
                     measure_with(other, work, time_once));
    }
}

static struct bench_text slices_of(struct bench_text text)
{
    const size_t slice = text.len / SLICES / SLICES;
    const struct bench_text sample = {bench_alloc(SLICES, slice), SLICES * slice};
    for (size_t i = 0; i < SLICES; i++) {
        memcpy(sample.bytes + i * slice, text.bytes + i * (text.len / SLICES), slice);
    }
    return sample;
}

static void measure_peers(struct workload work, struct instance *ours, struct comparison *outcome)
{
    static const struct matcher *const peers[MAX_PEERS] = {
        &peer_hyperscan, &peer_nfa, &peer_dfa, &peer_packed, &peer_memmem, &peer_memchr};
    const size_t count = work.one_by_one ? MAX_PEERS : 4;
    struct instance instances[MAX_PEERS];
    const struct bench_text sample = slices_of(work.text);
    const struct result our_sample = run(ours, sample, time_once);
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        instances[i] = instance_build(peers[i], work);
        require_same(work, our_sample, run(&instances[i], sample, bench_time_briefly));
        best = instances[i].result.speed > instances[best].result.speed ? i : best;
    }
    bool all_present = true;
    for (size_t i = 0; i < count; i++) {
        struct instance *instance = &instances[(best + i) % count];
        all_present &= instance->matcher->build != NULL;
        if (instance->result.speed * SAMPLE_MARGIN >= outcome->fastest.speed) {
            const struct result final = run(instance, work.text, bench_time);
            require_same(work, outcome->ours, final);
            outcome->fastest = final.speed > outcome->fastest.speed ? final : outcome->fastest;
        }
        instance_destroy(instance);
    }
    if (!all_present) { /* the missing one might have been the fastest */
        outcome->fastest = (struct result){.name = "peer missing"};
    }
    outcome->hyperscan_build_seconds = instances[0].result.build_seconds;
    outcome->aho_corasick_build_seconds = instances[1].result.build_seconds;
    free(sample.bytes);
}

static void measure_or_recall_peers(struct workload work, struct instance *ours,
                                    struct comparison *outcome)
{
    static struct {
        struct bench_name peer;
        struct comparison outcome;
    } memo;
    const struct bench_name key = bench_name("%s %zu", work.name, work.text.len);
    if (memo_recall(key.text, &memo, sizeof memo)) {
        memo.outcome.ours = outcome->ours;
        memo.outcome.fastest.name = memo.peer.text;
        *outcome = memo.outcome;
        require_same(work, outcome->ours, outcome->fastest);
    } else {
        measure_peers(work, ours, outcome);
        memo.outcome = *outcome;
        memo.peer = bench_name("%s", outcome->fastest.name);
        memo_keep(key.text, &memo, sizeof memo);
    }
}

struct comparison compare(struct workload work, double target)
{
    struct instance ours = instance_build(work.one_by_one ? &librk_search : &librk_multi, work);
    struct comparison outcome = {.ours = run(&ours, work.text, bench_time),
                                 .fastest.name = "peers"};
    if (bench_peers() && ours.built != NULL) {
        measure_or_recall_peers(work, &ours, &outcome);
    }
    instance_destroy(&ours);
    report_speed(work.name, "", outcome.ours.speed, outcome.fastest.name, outcome.fastest.speed,
                 target);
    return outcome;
}

double memory_limit(const struct patterns *set)
{
    return (double)(set->total_len + 100 * set->count) + 256 * 1024;
}

void report_speed(const char *work, const char *detail, double ours, const char *peer,
                  double theirs, double target)
{
    bench_report((struct bench_row){"GB/s", ours, peer, theirs, false, target}, "%s%s", work,
                 detail);
}

void report_growth(const char *work, const char *detail, double before, double after, double limit)
{
    bench_report((struct bench_row){"times", after / before, "limit", limit, true, 1}, "%s%s", work,
                 detail);
}

void report_bytewise(const struct matcher *matcher, struct workload brief, struct workload lengthy)
{
    const struct matcher *whole = brief.one_by_one ? &librk_search : &librk_multi;
    const struct result of_brief = measure(matcher, brief);
    const struct result of_lengthy = measure(matcher, lengthy);
    require_same(brief, of_brief, measure_with(whole, brief, time_once));
    require_same(lengthy, of_lengthy, measure_with(whole, lengthy, time_once));
    report_speed(lengthy.name, ", 40,000 bytes", of_lengthy.speed, "textbook loop",
                 textbook_speed(), 1.0 / 20);
    report_growth(lengthy.name, ", time from 40 bytes to 40,000", 1 / of_brief.speed,
                  1 / of_lengthy.speed, 2);
}
