#include "cli/batch/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The folders that must not be entered: those above, and the avoided one. */
typedef struct barred_folder {
    struct stat identity;
    const struct barred_folder *next;
} barred_folder;

static gf_status enter(const cli_walk *walk, const char *path, const barred_folder *barred,
                       gf_error *error);

static gf_status visit_entry(const cli_walk *walk, const char *path, bool is_output,
                             const barred_folder *barred, gf_error *error)
{
    barred_folder entry = {.next = barred};
    bool broken = stat(path, &entry.identity) != 0;
    if (broken || S_ISREG(entry.identity.st_mode)) {
        return walk->visit_file && !is_output ? walk->visit_file(walk->context, path, error)
                                              : GF_OK;
    }
    while (barred && !gf_same_file(&barred->identity, &entry.identity)) {
        barred = barred->next;
    }
    return S_ISDIR(entry.identity.st_mode) && !barred ? enter(walk, path, &entry, error) : GF_OK;
}

static int is_worth_a_look(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "lost+found") != 0;
}

static gf_status enter(const cli_walk *walk, const char *path, const barred_folder *barred,
                       gf_error *error)
{
    gf_status status = GF_OK;
    gf_record record = {0};
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_worth_a_look, alphasort);
    if (count < 0) {
        return walk->visit_unreadable ? walk->visit_unreadable(walk->context, path, errno, error)
                                      : GF_OK;
    }
    if (walk->visit_folder) {
        GF_TRY(walk->visit_folder(walk->context, path, error));
    }
    /* Somebody else's record may be unreadable, which is no reason to stop. */
    if (walk->visit_file && gf_record_read(&record, path, GF_RECORD_NAME, NULL) != GF_OK) {
        gf_record_clear(&record);
    }
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        gf_path below;
        GF_TRY(gf_path_join(&below, path, name, error));
        GF_TRY(visit_entry(walk, below.text, gf_record_find(&record, name), barred, error));
    }
done:
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
    gf_record_clear(&record);
    return status;
}

gf_status cli_walk_folder(const cli_walk *walk, const char *path, gf_error *error)
{
    barred_folder avoided = {0};
    barred_folder root = {0};
    if (walk->avoided && stat(walk->avoided, &avoided.identity) == 0) {
        root.next = &avoided;
    }
    (void)stat(path, &root.identity); /* listing it fails as well, and is reported */
    return enter(walk, path, &root, error);
}

const char *cli_path_below(const char *root, const char *path)
{
    path += strlen(root);
    return path + (*path == '/');
}
