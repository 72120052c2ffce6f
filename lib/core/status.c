/* The library's fixed strings. */
#include <rk/core.h>

#define QUOTE(token) #token
#define VERSION_STRING(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *rk_version(void)
{
    return VERSION_STRING(RK_VERSION_MAJOR, RK_VERSION_MINOR, RK_VERSION_PATCH);
}

const char *rk_status_string(rk_status status)
{
    switch (status) {
    case RK_STATUS_OK:
        return "success";
    case RK_STATUS_NOT_FOUND:
        return "no match found";
    case RK_STATUS_NULL_ARGUMENT:
        return "a required argument is null";
    case RK_STATUS_NO_MEMORY:
        return "out of memory";
    case RK_STATUS_BAD_FLAGS:
        return "unknown or conflicting flags";
    case RK_STATUS_BAD_MODULUS:
        return "the modulus must not be 1";
    case RK_STATUS_BAD_BASE:
        return "the base has no inverse under the modulus";
    case RK_STATUS_EMPTY_WINDOW:
        return "the window is empty";
    case RK_STATUS_ZERO_LENGTH:
        return "an empty pattern, or a width, length or capacity of zero";
    case RK_STATUS_TOO_LARGE:
        return "the input is too large";
    case RK_STATUS_BAD_STATE:
        return "a chunk was fed before the last was drained, or after the end";
    case RK_STATUS_NO_ENTROPY:
        return "the operating system gave no entropy";
    case RK_STATUS_BAD_UTF8:
        return "a pattern is not well-formed UTF-8";
    case RK_STATUS_BAD_OFFSETS:
        return "an offset is lower than the one before it";
    case RK_STATUS_BAD_SIZE:
        return "a chunk size or level is out of range, or the sizes are out of order";
    default:
        return "unknown status";
    }
}
