#include "jobs.h"

bool (*allocation_failed)(void);

struct job job_prepare(int number)
{
    static const struct {
        const struct module *module;
        size_t count;
    } modules[] = {{&hasher_module, HASHER_JOBS}, {&search_module, SEARCH_JOBS},
                   {&multi_module, MULTI_JOBS},   {&text_module, TEXT_JOBS},
                   {&common_module, COMMON_JOBS}, {&repeats_module, REPEATS_JOBS},
                   {&copies_module, COPIES_JOBS}, {&chunker_module, CHUNKER_JOBS}};
    size_t variant = (size_t)number;
    size_t i = 0;
    while (variant >= modules[i].count) {
        variant -= modules[i++].count;
    }
    return (struct job){modules[i].module, modules[i].module->prepare(variant)};
}

void job_run(struct job job)
{
    job.module->build(job.state);
    job.module->query(job.state);
    job.module->unbuild(job.state);
}

bool must_retry(ptrdiff_t result)
{
    const bool failed = allocation_failed != NULL && allocation_failed();
    REQUIRE(failed ? result == RK_STATUS_NO_MEMORY : result >= 0,
            "a call gave %td where %s allocation failed", result, failed ? "an" : "no");
    return failed;
}

void require_no_allocation(void)
{
    REQUIRE(allocation_failed == NULL || !allocation_failed(), "a call allocated that may not");
}
