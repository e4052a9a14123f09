#include "read/hdf5/search.h"

#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "read/text/words.h"

/* Groups may link to their own ancestors, and some files hold a dataset for every point. */
enum { MOST_DEPTH = 8, MOST_MISSES = 4000, MOST_FINDS = 100000 };

typedef struct walk {
    gf_h5_visitor *visitor;
    void *context;
    int misses, finds;
} walk;

static void visit(walk *self, gf_h5_node node, int depth)
{
    gf_h5_kind kind = gf_h5_kind_of(node);
    if (self->visitor(self->context, node, kind)) {
        self->misses = 0;
        self->finds++;
        return;
    }
    self->misses++;
    if (kind != GF_H5_GROUP || depth == MOST_DEPTH) {
        return;
    }
    gf_h5_list children = gf_h5_children(node);
    for (int64_t i = 0;
         i < children.count && self->misses < MOST_MISSES && self->finds < MOST_FINDS; i++) {
        if (!gf_h5_is_alias(node, children.names[i].text)) {
            visit(self, gf_h5_child(node, children.names[i].text), depth + 1);
        }
    }
    free(children.names);
}

void gf_h5_walk(gf_h5_node group, gf_h5_visitor *visitor, void *context)
{
    visit(&(walk){visitor, context}, group, 0);
}

typedef struct search {
    gf_dataset_test *test;
    gf_found_datasets found;
} search;

static void note(gf_found_datasets *found, const gf_h5_node *node, const gf_h5_shape *shape)
{
    static const char more[] = ", ...";
    char entry[GF_H5_PATH_SIZE + GF_H5_TEXT_SIZE];
    gf_format(entry, sizeof entry, "%s%s (%s)", found->count ? ", " : "", node->path,
              gf_h5_shape_text(shape).text);
    size_t used = strlen(found->listing);
    if (!strstr(found->listing, more)) {
        bool fits = used + strlen(entry) + sizeof more <= sizeof found->listing;
        gf_format(found->listing + used, sizeof found->listing - used, "%s", fits ? entry : more);
    }
    if (found->count++ == 0) {
        found->first = *node;
    }
}

/* Finds count as misses, since a listing has no use for thousands of them. */
static bool test_dataset(void *context, gf_h5_node node, gf_h5_kind kind)
{
    search *self = context;
    if (kind == GF_H5_VALUES) {
        gf_h5_shape shape = gf_h5_shape_of(node);
        if (self->test(gf_h5_name(&node), &shape)) {
            note(&self->found, &node, &shape);
        }
    }
    return false;
}

gf_found_datasets gf_find_datasets(gf_h5_node group, gf_dataset_test *test)
{
    search self = {.test = test};
    gf_h5_walk(group, test_dataset, &self);
    return self.found;
}

bool gf_is_named_like_labels(const char *name, const gf_h5_shape *shape)
{
    return gf_h5_holds_numbers(shape) && shape->count > 1 &&
           gf_span_is(gf_span_of(name), "label labels grain grains grainid grainids grainindex "
                                        "grainmap grainlabels featureid featureids segmentation");
}
