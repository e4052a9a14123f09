#include "read/hdf5/search.h"

#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "read/text/words.h"

/* Groups may link to their own ancestors, and some files hold a dataset for every point. */
enum { MOST_DEPTH = 8, MOST_VISITS = 4000 };

typedef struct search {
    gf_dataset_test *test;
    gf_found_datasets found;
    int visits;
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

static void visit(search *self, gf_h5_node group, int depth)
{
    gf_h5_list children = gf_h5_children(group);
    for (int64_t i = 0; i < children.count && self->visits++ < MOST_VISITS; i++) {
        gf_h5_node child = gf_h5_child(group, children.names[i].text);
        gf_h5_kind kind = gf_h5_kind_of(child);
        if (kind == GF_H5_GROUP && depth < MOST_DEPTH) {
            visit(self, child, depth + 1);
        } else if (kind == GF_H5_VALUES) {
            gf_h5_shape shape = gf_h5_shape_of(child);
            if (self->test(children.names[i].text, &shape)) {
                note(&self->found, &child, &shape);
            }
        }
    }
    free(children.names);
}

gf_found_datasets gf_find_datasets(gf_h5_node group, gf_dataset_test *test)
{
    search self = {.test = test};
    visit(&self, group, 1);
    return self.found;
}

bool gf_is_named_like_labels(const char *name, const gf_h5_shape *shape)
{
    return gf_h5_holds_numbers(shape) && shape->count > 1 &&
           gf_span_is(gf_span_of(name), "label labels grain grains grainid grainids grainindex "
                                        "grainmap grainlabels featureid featureids segmentation");
}
