#include <string.h>
#include <unistd.h>

#include "output/folder.h"
#include "support/support.h"

static void put(const char *folder, const char *name, const char *content)
{
    (void)write_test_file(folder, name, content, strlen(content));
}

static bool exists(const char *folder, const char *name)
{
    test_path path = path_in(folder, name);
    return access(path.text, F_OK) == 0;
}

static void assert_holds(const char *folder, const char *name, const char *content)
{
    gf_text text = read_test_file(folder, name);
    assert_string_equal(gf_text_string(&text), content);
    gf_text_free(&text);
}

/* Each letter of `names` is a file, and all get the same content. */
static gf_status publish(const char *path, const char *names, const char *content, bool keep_others)
{
    gf_error error;
    gf_folder folder = {0};
    assert_ok(gf_folder_open(&folder, path, &error));
    for (; *names; names++) {
        put(folder.staging.text, (char[]){*names, '\0'}, content);
    }
    gf_status status =
        gf_folder_publish(&folder, &(gf_publication){.keep_others = keep_others}, NULL);
    gf_folder_close(&folder);
    return status;
}

static void earlier_outputs_are_removed_or_kept_as_asked(void **state)
{
    assert_int_equal(publish(*state, "abc", "first", false), GF_OK);
    assert_int_equal(publish(*state, "a", "second", true), GF_OK);
    assert_holds(*state, "a", "second");
    assert_holds(*state, "b", "first");
    put(*state, "c", "edited");
    assert_int_equal(publish(*state, "d", "third", false), GF_OK);
    assert_false(exists(*state, "a") || exists(*state, "b"));
    assert_holds(*state, "c", "edited");
}

static void one_file_in_the_way_stops_them_all(void **state)
{
    assert_int_equal(publish(*state, "a", "first", false), GF_OK);
    put(*state, "b", "mine");
    assert_int_equal(publish(*state, "ab", "second", false), GF_ERROR_OUTPUT);
    assert_holds(*state, "a", "first");
    assert_holds(*state, "b", "mine");
    assert_false(exists(*state, ".grainfit-staging") || exists(*state, ".grainfit-lock"));
}

static void recovery_leaves_an_open_folder_alone(void **state)
{
    gf_error error;
    gf_folder folder = {0};
    assert_ok(gf_folder_open(&folder, *state, &error));
    put(folder.staging.text, "a", "half");
    gf_folder_recover(*state);
    assert_holds(folder.staging.text, "a", "half");
    gf_folder_close(&folder);
    assert_false(exists(*state, "a") || exists(*state, ".grainfit-staging"));
}

static void a_record_keeps_any_text(void **state)
{
    static const char awkward[] = " two\nlines \\n \\ \xFF\r";
    gf_error error;
    gf_record record = {0};
    put(*state, "a b", "content");
    assert_ok(gf_record_folder(&record, *state, &error));
    gf_fields_add(&record.fields, "input", awkward);
    assert_ok(gf_record_write(&record, *state, "record", &error));
    assert_ok(gf_record_read(&record, *state, "record", &error));
    assert_string_equal(gf_fields_get(&record.fields, "input"), awkward);
    assert_non_null(gf_record_find(&record, "a b"));
    assert_null(gf_record_find_damaged(&record, *state));
    put(*state, "a b", "cut");
    assert_non_null(gf_record_find_damaged(&record, *state));
    gf_record_clear(&record);
}

static void a_record_lists_only_visible_files_of_its_own_folder(void **state)
{
#define LISTED "file 1 1 0123456789abcdef0123456789abcdef "
    gf_error error;
    gf_record record = {0};
    put(*state, "record",
        "grainfit-record 1\n" LISTED "../a\n" LISTED "b/c\n" LISTED ".d\nfile 1\n" LISTED "e\n");
    assert_ok(gf_record_read(&record, *state, "record", &error));
    assert_int_equal(record.file_count, 1);
    assert_non_null(gf_record_find(&record, "e"));
    put(*state, "record", "something else\n" LISTED "e\n");
    assert_ok(gf_record_read(&record, *state, "record", &error));
    assert_int_equal(record.file_count, 0);
    gf_record_clear(&record);
}

static void folders_are_made_to_any_depth(void **state)
{
    gf_error error;
    test_path path = path_in(*state, "a//b/../c/d/");
    assert_ok(gf_path_make_folders(path.text, &error));
    assert_ok(gf_path_make_folders(path.text, &error));
    put(*state, "a/c/d/file", "");
    path = path_in(*state, "a/c/d/file/e/f");
    assert_int_equal(gf_path_make_folders(path.text, &error), GF_ERROR_OUTPUT);
    assert_contains(error.message, "Not a directory");
#ifndef _WIN32
    path = path_in(*state, "dangling");
    require(symlink("nowhere", path.text) == 0);
    assert_int_equal(gf_path_make_folders(path.text, NULL), GF_ERROR_OUTPUT);
#endif
}

static void paths_come_apart(void **state)
{
    (void)state;
    static const char *const cases[][4] = {
        {"a/b.c/d.tar.gz", "a/b.c", "d.tar.gz", ".gz"},
        {"a.b/c", "a.b", "c", ""},
        {"/.hidden", "/", ".hidden", ""},
        {"a.ang", ".", "a.ang", ".ang"},
    };
    for (size_t i = 0; i < GF_COUNT_OF(cases); i++) {
        gf_path folder = gf_path_folder(cases[i][0]);
        assert_string_equal(folder.text, cases[i][1]);
        assert_string_equal(gf_path_name(cases[i][0]), cases[i][2]);
        assert_string_equal(gf_path_extension(cases[i][0]), cases[i][3]);
    }
    gf_path path;
    char longest[GF_PATH_SIZE] = "";
    memset(longest, 'a', sizeof longest - 1);
    assert_int_equal(gf_path_join(&path, longest, "", NULL), GF_OK);
    assert_int_equal(gf_path_join(&path, longest, "b", NULL), GF_ERROR_OUTPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(earlier_outputs_are_removed_or_kept_as_asked),
        scratch_test(one_file_in_the_way_stops_them_all),
        scratch_test(recovery_leaves_an_open_folder_alone),
        scratch_test(a_record_keeps_any_text),
        scratch_test(a_record_lists_only_visible_files_of_its_own_folder),
        scratch_test(folders_are_made_to_any_depth),
        cmocka_unit_test(paths_come_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
