// What the grammar computes with: a number, or an expression that is not a number yet.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct Assembler Assembler;

// An index in Values.nodes, or SYMBOL_NODE plus the index of a symbol. Zero is no node.
typedef uint32_t NodeId;
#define SYMBOL_NODE 0x80000000U

typedef struct {
    int64_t number; // when there is no node; for a token, its value
    NodeId node;
    uint32_t offset : 31;   // where it starts in the source
    uint32_t bracketed : 1; // one pair of round brackets encloses the whole of it
} Value;

static inline Value number_value(int64_t number, uint32_t offset) {
    return (Value){.number = number, .offset = offset & INT32_MAX};
}

static inline Value node_value(NodeId node, uint32_t offset) {
    return (Value){.node = node, .offset = offset & INT32_MAX};
}
