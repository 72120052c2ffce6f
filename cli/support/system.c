#include "system.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool utf8_locale;

#ifdef _WIN32

#include <fcntl.h>
#include <shlwapi.h>

#define lstat stat

void prepare_system(void)
{
    (void)setlocale(LC_CTYPE, "");
    utf8_locale = GetACP() == CP_UTF8;
    _fmode = O_BINARY;
    (void)setmode(STDIN_FILENO, O_BINARY);
    (void)setmode(STDOUT_FILENO, O_BINARY);
}

bool matches_glob(const char *glob, const char *name)
{
    return PathMatchSpecA(name, glob);
}

int make_folder(const char *path)
{
    return mkdir(path);
}

bool is_discarded(int descriptor)
{
    (void)descriptor;
    return false;
}

#else

#include <fnmatch.h>
#include <langinfo.h>

void prepare_system(void)
{
    (void)setlocale(LC_CTYPE, "");
    utf8_locale = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

bool matches_glob(const char *glob, const char *name)
{
    return fnmatch(glob, name, 0) == 0;
}

int make_folder(const char *path)
{
    return mkdir(path, 0777);
}

bool is_discarded(int descriptor)
{
    struct stat given;
    struct stat null;
    return fstat(descriptor, &given) == 0 && S_ISCHR(given.st_mode) &&
           stat("/dev/null", &null) == 0 && given.st_rdev == null.st_rdev;
}

#endif

bool locale_is_utf8(void)
{
    return utf8_locale;
}

enum file_kind listed_kind(const struct dirent *entry)
{
#ifdef DT_UNKNOWN
    return entry->d_type == DT_UNKNOWN ? UNKNOWN_KIND
           : entry->d_type == DT_REG   ? REGULAR_FILE
           : entry->d_type == DT_DIR   ? FOLDER
                                       : SPECIAL_FILE;
#else
    (void)entry;
    return UNKNOWN_KIND;
#endif
}

enum file_kind examined_kind(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0 || S_ISREG(status.st_mode)) {
        return REGULAR_FILE;
    }
    return S_ISDIR(status.st_mode) ? FOLDER : SPECIAL_FILE;
}
