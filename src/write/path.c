#include "write/path.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

gf_status gf_path_join(gf_path *path, const char *folder, const char *name, gf_error *error)
{
    bool needs_slash = *folder && *name && folder[strlen(folder) - 1] != '/';
    int length =
        snprintf(path->text, sizeof path->text, "%s%s%s", folder, needs_slash ? "/" : "", name);
    if (length < 0 || (size_t)length >= sizeof path->text) {
        return GF_FAIL(error, GF_ERROR_OUTPUT, "%.200s...: the path is too long", path->text);
    }
    return GF_OK;
}

const char *gf_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

gf_path gf_path_folder(const char *path)
{
    gf_path folder = {"."};
    int length = (int)(gf_path_name(path) - path);
    if (length > 0) {
        (void)snprintf(folder.text, sizeof folder.text, "%.*s", length > 1 ? length - 1 : 1, path);
    }
    return folder;
}

const char *gf_path_extension(const char *path)
{
    const char *name = gf_path_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

static bool make_folder(const char *path)
{
    if (mkdir(path, 0777) == 0) {
        return true;
    }
    int cause = errno;
    struct stat found;
    if (stat(path, &found) == 0 && S_ISDIR(found.st_mode)) {
        return true;
    }
    errno = cause == EEXIST ? ENOTDIR : cause;
    return false;
}

gf_status gf_path_make_folders(const char *path, gf_error *error)
{
    if (make_folder(path)) {
        return GF_OK;
    }
    if (errno == ENOENT && strchr(path, '/') && strlen(path) < PATH_MAX) {
        gf_path above;
        memcpy(above.text, path, strlen(path) + 1);
        bool made = true;
        for (char *slash = above.text; made && (slash = strchr(slash + 1, '/'));) {
            *slash = '\0';
            made = make_folder(above.text);
            *slash = '/';
        }
        if (made && make_folder(path)) {
            return GF_OK;
        }
    }
    return GF_PATH_FAIL(error, "create the folder", path);
}

void gf_path_explain(gf_error *error, const char *action, const char *path)
{
    gf_error_set(error, "cannot %s %.800s: %s", action, path, strerror(errno));
}
