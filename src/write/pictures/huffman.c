#include "write/pictures/huffman.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct node {
    uint32_t weight;
    int symbol, parent, depth;
} node;

static int by_weight(const void *first, const void *second)
{
    const node *a = first, *b = second;
    return a->weight != b->weight ? (a->weight < b->weight ? -1 : 1) : a->symbol - b->symbol;
}

/* Joins sorted leaves into a tree by van Leeuwen's two queues, and returns its depth. */
static int build_tree(node *nodes, int leaves)
{
    int next_leaf = 0, next_joint = leaves;
    int root = 2 * leaves - 2;
    for (int joint = leaves; joint <= root; joint++) {
        nodes[joint] = (node){0};
        for (int child = 0; child < 2; child++) {
            bool takes_leaf =
                next_leaf < leaves &&
                (next_joint == joint || nodes[next_leaf].weight <= nodes[next_joint].weight);
            node *lightest = &nodes[takes_leaf ? next_leaf++ : next_joint++];
            lightest->parent = joint;
            nodes[joint].weight += lightest->weight;
        }
    }
    for (int i = root - 1; i >= 0; i--) {
        nodes[i].depth = nodes[nodes[i].parent].depth + 1;
    }
    return nodes[0].depth;
}

uint16_t gf_reverse_bits(unsigned word, int length)
{
    unsigned reversed = 0;
    for (int bit = 0; bit < length; bit++) {
        reversed = reversed << 1 | (word >> bit & 1);
    }
    return (uint16_t)reversed;
}

gf_huffman_code gf_huffman_code_for(const uint32_t counts[GF_HUFFMAN_SYMBOLS])
{
    node nodes[2 * GF_HUFFMAN_SYMBOLS] = {{0}};
    int leaves = 0;
    for (int symbol = 0; symbol < GF_HUFFMAN_SYMBOLS; symbol++) {
        if (counts[symbol]) {
            nodes[leaves++] = (node){counts[symbol], symbol};
        }
    }
    qsort(nodes, (size_t)leaves, sizeof *nodes, by_weight);
    /* Raising the lightest leaves keeps their order and makes the tree shallower. */
    for (uint32_t least = 4; build_tree(nodes, leaves) > GF_HUFFMAN_LONGEST; least *= 2) {
        for (int i = 0; i < leaves && nodes[i].weight < least; i++) {
            nodes[i].weight = least;
        }
    }

    gf_huffman_code code = {{0}};
    unsigned next_word[GF_HUFFMAN_LONGEST + 2] = {0};
    for (int i = 0; i < leaves; i++) {
        code.lengths[nodes[i].symbol] = (uint8_t)nodes[i].depth;
        next_word[nodes[i].depth + 1]++;
    }
    for (int length = 1; length <= GF_HUFFMAN_LONGEST; length++) {
        next_word[length] = (next_word[length - 1] + next_word[length]) << 1;
    }
    for (int symbol = 0; symbol < GF_HUFFMAN_SYMBOLS; symbol++) {
        int length = code.lengths[symbol];
        code.words[symbol] = gf_reverse_bits(next_word[length]++, length);
    }
    return code;
}
