/* The calls that differ between POSIX systems and Windows. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <dirent.h>
#include <stdbool.h>

#ifdef _WIN32
#define PATH_SEPARATORS "/\\:"
#else
#define PATH_SEPARATORS "/"
#endif

/* Adopts the user's locale, and makes files and the standard streams carry raw bytes. */
void prepare_system(void);

bool locale_is_utf8(void);

/* As the shell matches, except that a wildcard also matches a slash or a leading dot. */
bool matches_glob(const char *glob, const char *name);

/* As mkdir, with the permissions that the umask leaves. */
int make_folder(const char *path);

/* Whether what is written to the descriptor goes to /dev/null. */
bool is_discarded(int descriptor);

/* A symbolic link is a SPECIAL_FILE, as are devices, pipes and sockets. */
enum file_kind { UNKNOWN_KIND, REGULAR_FILE, FOLDER, SPECIAL_FILE };

/* What an entry is, if listing its folder already told that. */
enum file_kind listed_kind(const struct dirent *entry);

/* What a path is, without following a symbolic link. One that cannot be examined counts as a
 * regular file, so that opening it reports the cause. */
enum file_kind examined_kind(const char *path);

#endif
