/* Users' text stays text in markup, JSON and CSV. */
#include <string.h>

#include "support/support.h"

typedef struct example {
    const char *given, *written;
} example;

static void check_examples(void (*append)(gf_text *, const char *), const example *examples,
                           size_t count)
{
    for (size_t i = 0; i < count; i++) {
        gf_text text = {0};
        append(&text, examples[i].given);
        assert_string_equal(gf_text_string(&text), examples[i].written);
        gf_text_free(&text);
    }
}

static void markup_is_escaped(void **state)
{
    (void)state;
    static const example examples[] = {
        {"<b a=\"1\">&'", "&#60;b a=&#34;1&#34;&#62;&#38;&#39;"},
        {"α-Ti", "α-Ti"},
        {"bell\a", "bell "},
        {"5 \xB5m", "5 \uFFFDm"},
    };
    check_examples(gf_text_append_markup, examples, GF_COUNT_OF(examples));
}

static void json_cannot_end_a_script(void **state)
{
    (void)state;
    static const example examples[] = {
        {"</script>", "\"\\u003c/script\\u003e\""},
        {"a\\\"\n", "\"a\\u005c\\u0022\\u000a\""},
        {"", "\"\""},
    };
    check_examples(gf_text_append_json, examples, GF_COUNT_OF(examples));
}

static void csv_fields_are_never_formulas(void **state)
{
    (void)state;
    static const example examples[] = {
        {"Nickel", "Nickel"}, {"=1+1", "'=1+1"},       {"  @x", "'  @x"},
        {"-3m", "'-3m"},      {"a,b", "\"a,b\""},      {"a;b", "\"a;b\""},
        {"6\"", "\"6\"\"\""}, {"=a\nb", "\"'=a\nb\""}, {"", ""},
    };
    check_examples(gf_text_append_csv, examples, GF_COUNT_OF(examples));
}

static void only_well_formed_utf8_has_a_length(void **state)
{
    (void)state;
    assert_int_equal(gf_utf8_length("é"), 2);
    assert_int_equal(gf_utf8_length("€"), 3);
    assert_int_equal(gf_utf8_length("\xF4\x8F\xBF\xBF"), 4);
    assert_int_equal(gf_utf8_length("\xC0\xAF"), 0);         /* overlong */
    assert_int_equal(gf_utf8_length("\xED\xA0\x80"), 0);     /* a surrogate */
    assert_int_equal(gf_utf8_length("\xF4\x90\x80\x80"), 0); /* beyond U+10FFFF */
    assert_int_equal(gf_utf8_length("\xE2\x82"), 0);         /* cut short */
}

static void characters_of_each_length_have_their_code(void **state)
{
    (void)state;
    assert_int_equal(gf_utf8_code("z", 1), 0x7A);
    assert_int_equal(gf_utf8_code("é", 2), 0xE9);
    assert_int_equal(gf_utf8_code("€", 3), 0x20AC);
    assert_int_equal(gf_utf8_code("\xF4\x8F\xBF\xBF", 4), 0x10FFFF);
}

static void names_are_cut_between_characters(void **state)
{
    (void)state;
    char field[6];
    gf_copy_name(field, sizeof field, "ααα");
    assert_string_equal(field, "αα");
    gf_copy_name(field, sizeof field, "a\nb\xFF");
    assert_string_equal(field, "a b?");
}

static void printing_grows_the_text(void **state)
{
    (void)state;
    gf_text text = {0};
    gf_error error;
    gf_text_append(&text, "x");
    gf_text_printf(&text, "%1000d|", 7);
    assert_ok(gf_text_status(&text, &error));
    assert_int_equal(strlen(gf_text_string(&text)), 1002);
    assert_string_equal(gf_text_string(&text) + 999, " 7|");
    gf_text_free(&text);
}

static void a_message_takes_its_place_in_front(void **state)
{
    (void)state;
    gf_error error;
    gf_error_set(&error, "no %s", "symmetry");
    gf_error_prefix(&error, "line %d", 3);
    gf_error_prefix(&error, "%s", "100%s.ang");
    assert_string_equal(error.message, "100%s.ang: line 3: no symmetry");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(markup_is_escaped),
        cmocka_unit_test(json_cannot_end_a_script),
        cmocka_unit_test(csv_fields_are_never_formulas),
        cmocka_unit_test(only_well_formed_utf8_has_a_length),
        cmocka_unit_test(characters_of_each_length_have_their_code),
        cmocka_unit_test(names_are_cut_between_characters),
        cmocka_unit_test(printing_grows_the_text),
        cmocka_unit_test(a_message_takes_its_place_in_front),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
