#include "cleaned.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/output.h"
#include "support/progress.h"
#include "support/system.h"
#include "support/utf8.h"

static void require_new_or_empty(const char *path)
{
    DIR *folder = opendir(path);
    if (folder == NULL) {
        if (errno != ENOENT || path[0] == '\0') {
            exit(complain(path, "%s", strerror(errno)));
        }
        return;
    }
    bool empty = true;
    for (const struct dirent *entry; empty && (entry = readdir(folder)) != NULL;) {
        empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
    }
    (void)closedir(folder);
    if (!empty) {
        exit(complain(path, "is not empty; --output needs a new folder"));
    }
}

/* The length of the folders that all the operands lie in. One folder alone counts as such. */
static size_t shared_prefix_of(char *const *operands, int count)
{
    struct stat status;
    size_t len = strlen(operands[0]);
    if (count == 1 && stat(operands[0], &status) == 0 && S_ISDIR(status.st_mode)) {
        while (len > 1 && operands[0][len - 1] == '/') {
            len--;
        }
        return len;
    }
    for (int i = 0; i < count; i++) {
        size_t same = 0;
        while (same < len && operands[i][same] == operands[0][same]) {
            same++;
        }
        len = same;
    }
    while (len > 0 && operands[0][len - 1] != '/') {
        len--;
    }
    return len;
}

struct cleaned_files plan_cleaned_files(const char *folder, const struct corpus *corpus,
                                        char *const *operands, int count)
{
    require_new_or_empty(folder);
    return (struct cleaned_files){
        .folder = folder, .corpus = corpus, .shared_prefix = shared_prefix_of(operands, count)};
}

/* The file's path in the new folder. "." and ".." are left out, so that it cannot lead elsewhere.
 */
static char *output_path(const struct cleaned_files *cleaned, const struct corpus_file *file)
{
    struct buffer path = {0};
    append(&path, cleaned->folder, strlen(cleaned->folder));
    const char *rest = file->standard ? "stdin" : file->name + cleaned->shared_prefix;
    while (*rest != '\0') {
        const size_t len = strcspn(rest, PATH_SEPARATORS);
        if (len > 2 || strspn(rest, ".") < len) {
            append(&path, "/", 1);
            append(&path, rest, len);
        }
        rest += len + (rest[len] != '\0');
    }
    append(&path, "", 1);
    return (char *)path.bytes;
}

/* Never opens a file that exists, so nothing is overwritten, whatever links lead where. */
static int create_with_folders(char *path, uint32_t permissions)
{
    const int flags = O_WRONLY | O_CREAT | O_EXCL;
    const int descriptor = open(path, flags, permissions);
    if (descriptor >= 0 || errno != ENOENT) {
        return descriptor;
    }
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        const bool exists = make_folder(path) == 0 || errno == EEXIST;
        *slash = '/';
        if (!exists) {
            return -1;
        }
    }
    return open(path, flags, permissions);
}

/* Returns 0 or the errno of the failure. A file that could not be written whole is removed. */
static int write_new_file(char *path, uint32_t permissions, const struct buffer *contents)
{
    const int descriptor = create_with_folders(path, permissions);
    if (descriptor < 0) {
        return errno;
    }
    int error = write_all(descriptor, contents->bytes, contents->len) ? 0 : errno;
    error = close(descriptor) != 0 && error == 0 ? errno : error;
    if (error != 0) {
        (void)unlink(path);
    }
    return error;
}

static void keep_up_to(struct cleaned_files *cleaned, size_t end)
{
    append(&cleaned->kept, file_bytes(cleaned->corpus, cleaned->file) + cleaned->done,
           end - cleaned->done);
}

static void write_files_before(struct cleaned_files *cleaned, size_t end)
{
    progress_set("writing");
    for (; cleaned->file < end; cleaned->file++) {
        const struct corpus_file *file = &cleaned->corpus->files[cleaned->file];
        keep_up_to(cleaned, file_size(cleaned->corpus, cleaned->file));
        char *path = output_path(cleaned, file);
        const int error = write_new_file(path, file->permissions, &cleaned->kept);
        if (error != 0) {
            (void)complain(path, "%s, so %s is not written", strerror(error), file->name);
            cleaned->failed = true;
        }
        free(path);
        cleaned->kept.len = cleaned->done = 0;
        cleaned->examined = false;
    }
}

void cut_span(struct cleaned_files *cleaned, rk_span span)
{
    write_files_before(cleaned, (size_t)span.text);
    const uint8_t *bytes = file_bytes(cleaned->corpus, cleaned->file);
    const size_t size = file_size(cleaned->corpus, cleaned->file);
    if (!cleaned->examined) {
        cleaned->examined = true;
        cleaned->is_utf8 = is_utf8(bytes, size);
    }
    /* A file that is UTF-8 must stay so: only whole characters are cut from it. */
    size_t start = (size_t)span.start;
    size_t end = (size_t)(span.start + span.length);
    while (cleaned->is_utf8 && start < end && is_continuation(bytes[start])) {
        start++;
    }
    while (cleaned->is_utf8 && start < end && end < size && is_continuation(bytes[end])) {
        end--;
    }
    keep_up_to(cleaned, start);
    cleaned->done = end;
}

bool finish_cleaned_files(struct cleaned_files *cleaned)
{
    write_files_before(cleaned, cleaned->corpus->count);
    free(cleaned->kept.bytes);
    return !cleaned->failed;
}
