/* The peers: a suffix array for the longest match, and two genome tools for maximal matches. */
#include "common.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/memo.h"

#ifdef HAVE_DIVSUFSORT

#include "support/suffixes.h"

struct suffix_job {
    struct pair pair;
    size_t longest;
};

/*
 * Sorts the suffixes of a followed by b. Binary texts leave no byte for a separator, so a suffix of
 * a is cut at a's end, and can hide a better one next to it; hence the running reach of each side
 * in place of a look at neighbours only.
 */
static void run_suffix_array(void *context)
{
    struct suffix_job *job = context;
    const size_t a_len = job->pair.a.len;
    const size_t len = a_len + job->pair.b.len;
    uint8_t *text = bench_alloc(len, 1);
    memcpy(text, job->pair.a.bytes, a_len);
    memcpy(text + a_len, job->pair.b.bytes, job->pair.b.len);
    struct suffixes suffixes = suffixes_sort(text, len);

    size_t a_reach = 0;
    size_t b_reach = 0;
    size_t longest = 0;
    for (size_t rank = 0; rank < len; rank++) {
        const size_t start = (size_t)suffixes.sorted[rank];
        const size_t common = (size_t)suffixes.shared[start];
        const size_t in_a = start < a_len ? a_len - start : 0;
        a_reach = a_reach < common ? a_reach : common;
        b_reach = b_reach < common ? b_reach : common;
        const size_t length = in_a == 0 ? a_reach : in_a < b_reach ? in_a : b_reach;
        longest = length > longest ? length : longest;
        a_reach = in_a > a_reach ? in_a : a_reach;
        b_reach = in_a == 0 ? len : b_reach;
    }
    job->longest = longest;
    suffixes_destroy(&suffixes);
    free(text);
}

#endif

struct outcome suffix_array_longest(struct pair pair, const char *work)
{
    struct outcome outcome = {0};
#ifdef HAVE_DIVSUFSORT
    const struct bench_name key = bench_name("%s %zu suffixes", work, pair.a.len + pair.b.len);
    if (bench_peers() && !memo_recall(key.text, &outcome, sizeof outcome)) {
        struct suffix_job job = {pair, 0};
        outcome.seconds = bench_time(run_suffix_array, &job);
        outcome.match.length = job.longest;
        memo_keep(key.text, &outcome, sizeof outcome);
    }
#else
    (void)pair;
    (void)work;
#endif
    return outcome;
}

static void write_fasta(const char *folder, const char *name, struct bench_text text)
{
    enum { LINE = 70 };
    char *path = NULL;
    bench_require(asprintf(&path, "%s/%s", folder, name) > 0, "out of memory");
    FILE *file = fopen(path, "w");
    bench_require(file != NULL, "cannot create %s", path);
    (void)fprintf(file, ">%s\n", name);
    for (size_t at = 0; at < text.len; at += LINE) {
        (void)fwrite(text.bytes + at, 1, text.len - at < LINE ? text.len - at : LINE, file);
        (void)fputc('\n', file);
    }
    bench_require(fclose(file) == 0, "cannot write %s", path);
    free(path);
}

struct tool_job {
    const char *folder;
    char *const *arguments;
    FILE *output;
    bool missing;
};

static void run_tool(void *context)
{
    struct tool_job *job = context;
    rewind(job->output);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, job->folder);
    posix_spawn_file_actions_adddup2(&actions, fileno(job->output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    int status = 0;
    job->missing =
        posix_spawnp(&child, job->arguments[0], &actions, NULL, job->arguments, environ) != 0;
    posix_spawn_file_actions_destroy(&actions);
    bench_require(job->missing || (waitpid(child, &status, 0) == child && status == 0), "%s failed",
                  job->arguments[0]);
}

/* Both tools print a line for each match: its starts in b and in a, from 1, and its length. */
static struct outcome run_tool_matches(const char *folder, char *const *arguments)
{
    struct tool_job job = {folder, arguments, tmpfile(), false};
    bench_require(job.output != NULL, "cannot create a temporary file");
    struct outcome outcome = {.seconds = bench_time(run_tool, &job)};
    rewind(job.output);
    for (char line[200]; fgets(line, sizeof line, job.output) != NULL;) {
        char *rest = line;
        const uint64_t b_start = strtoull(rest, &rest, 10);
        const uint64_t a_start = strtoull(rest, &rest, 10);
        if (line[0] != '>') {
            tally(&outcome, (rk_common_match){a_start - 1, b_start - 1, strtoull(rest, &rest, 10)});
        }
    }
    (void)fclose(job.output);
    return job.missing ? (struct outcome){0} : outcome;
}

static struct outcome tool_matches(const char *folder, char *const *arguments, const char *work)
{
    const struct bench_name key = bench_name("%s by %s", work, arguments[0]);
    struct outcome outcome;
    if (!memo_recall(key.text, &outcome, sizeof outcome)) {
        outcome = run_tool_matches(folder, arguments);
        memo_keep(key.text, &outcome, sizeof outcome);
    }
    return outcome;
}

static void remove_folder(const char *folder)
{
    const int handle = open(folder, O_RDONLY | O_DIRECTORY);
    bench_require(handle >= 0 && unlinkat(handle, "a", 0) == 0 && unlinkat(handle, "b", 0) == 0 &&
                      close(handle) == 0 && rmdir(folder) == 0,
                  "cannot remove %s", folder);
}

struct outcome genome_tool_matches(struct pair pair, size_t length, const char *work,
                                   const char **name)
{
    *name = "mummer, e-mem";
    if (!bench_peers()) {
        return (struct outcome){0};
    }
    char *folder = bench_path("fasta-XXXXXX");
    bench_require(mkdtemp(folder) != NULL, "cannot create %s", folder);
    write_fasta(folder, "a", pair.a);
    write_fasta(folder, "b", pair.b);

    struct bench_name words[] = {{"mummer"}, {"-maxmatch"}, {"e-mem"}, {"-l"}, {"b"}, {"a"}};
    struct bench_name number = bench_name("%zu", length);
    char *arguments[] = {words[0].text, words[1].text, words[3].text, number.text,
                         words[4].text, words[5].text, NULL};
    const struct outcome mummer = tool_matches(folder, arguments, work);
    arguments[1] = words[2].text;
    const struct outcome e_mem = tool_matches(folder, arguments + 1, work);
    remove_folder(folder);
    free(folder);

    if (mummer.seconds == 0 || e_mem.seconds == 0) {
        return (struct outcome){0};
    }
    bench_require(mummer.checksum == e_mem.checksum, "mummer and e-mem disagree");
    *name = mummer.seconds < e_mem.seconds ? "mummer process" : "e-mem process";
    return mummer.seconds < e_mem.seconds ? mummer : e_mem;
}
