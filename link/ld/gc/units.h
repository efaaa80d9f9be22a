// The units that --gc keeps or drops, and what each of them refers to.
#pragma once

#include "link/ld/link.h"

enum { ANY_INDEX = 0xFF, ANY_DISTANCE = 0xFFFF };

// How a piece uses the address in its operand.
typedef struct {
    uint16_t spread; // the most that may be added to it: an index's limit, or one of the above
    uint8_t width;   // bytes that are then read or written
} Use;

typedef struct {
    Node node;
    Use use;
    uint32_t next; // in the same unit, or NO_INDEX
} Reference;

typedef enum { CONTENT_NONE, CONTENT_DATA, CONTENT_CODE, CONTENT_JUMP } Content;

// A block's units are numbered in a row.
typedef struct {
    uint32_t block, offset;
    uint32_t references;  // the first, or NO_INDEX
    uint32_t next_unkept; // itself until it is kept; then somewhere later, to skip ahead
    uint32_t runs_into;   // or NO_INDEX
    // The units that may be one table with it, for all that the linker can see.
    uint32_t table_first, table_last;
    int32_t ties_starting; // less those that end here
    uint8_t first, last;   // Content
    bool has_code, ends_running;
    bool has_text, ends_in_zero;
    bool is_tied_to_next;
    bool is_procedure; // and nothing more
    bool is_apart;     // a .proc starts or ends here
    bool has_label, has_second_label;
} Unit;

typedef struct {
    Link *link;
    VEC(Unit) units; // and one more, in no block
    VEC(Reference) references;
    uint32_t *first_unit; // by block, and one more
    bool *is_visited;     // by expression
    VEC(uint32_t) newly_kept;
    VEC(Node) unvisited;
} Collector;

// Cuts every block into units, at the present layout.
void find_units(Collector *gc);
// By PieceId; for the caller to free.
Use *find_uses(Link *link, Module *module);
