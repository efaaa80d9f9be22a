// Names and the scopes that hold them. A name used before its definition gets an undefined entry
// in the scope of its use; those still undefined at the end of the pass are sought further out.
#pragma once

#include "asm/tokens/tokens.h"
#include "asm/values/values.h"

// Entry 0 is the value of whatever has a fault, so 0 also serves as "no entry".
typedef uint32_t EntryId;
typedef uint32_t ScopeId;
enum { BROKEN_ENTRY = 0, OUTERMOST_SCOPE = 0 };

// In order of width, so that the size of a sum is the larger of two.
typedef enum { SIZE_UNSTATED, SIZE_BYTE, SIZE_WORD, SIZE_FAR, SIZE_LONG } Size;

typedef enum {
    ENTRY_UNDEFINED,
    ENTRY_NUMBER,
    ENTRY_LABEL,
    ENTRY_EQUATE,
    ENTRY_ALIAS, // stands for the entry in `node`, found in another scope
    ENTRY_IMPORT,
    ENTRY_BROKEN,
} EntryState;

enum {
    ENTRY_REFERENCED = 1 << 0,
    ENTRY_NEEDED = 1 << 1, // referenced where its value matters
    ENTRY_EXPORTED = 1 << 2,
    ENTRY_GLOBAL = 1 << 3,
    ENTRY_FORCED = 1 << 4,
    ENTRY_VARIABLE = 1 << 5,
    ENTRY_IS_ADDRESS = 1 << 6,
    ENTRY_CHEAP = 1 << 7,
    ENTRY_STARTS_UNIT = 1 << 8,
    ENTRY_HIDDEN = 1 << 9,       // has no name in the object
    ENTRY_BY_PATH = 1 << 10,     // a::b, or a size, which is looked up at the end of the pass
    ENTRY_KEEPS_VALUE = 1 << 11, // a variable that was used before its first .set
    ENTRY_HAS_SIZE = 1 << 12,    // `extent` is a count
    ENTRY_HAS_SIZE_NODE = 1 << 13,
    ENTRY_EVALUATING = 1 << 14,
    ENTRY_AMBIGUOUS = 1 << 15, // a cheap label with a namesake under the same ordinary label
};

typedef struct {
    NameId name;
    ScopeId scope;
    uint8_t kind; // EntryState
    uint8_t size; // Size
    uint16_t flags;
    uint32_t extent;   // what .sizeof gives; for a variable, its run of cheap labels
    Position position; // of its definition, or failing that its first use
    union {
        int64_t number;
        Location location;
        struct {
            NodeId node;
            uint32_t walk;
            Outcome *outcome; // as last evaluated
        };
        struct {
            uint32_t path;      // index in Parser.paths
            EntryId cheap;      // whose size is wanted, in place of a path
            uint32_t outer_run; // of a cheap label
            bool wants_size;
        };
    };
} Entry;

typedef enum { NEST_SCOPE, NEST_PROC, NEST_STRUCT, NEST_UNION, NEST_ENUM } NestKind;

typedef struct {
    NameId name; // or NO_NAME
    ScopeId parent;
    NestKind kind;
    bool has_extent;
    Location start;
    PieceId end;
    Value extent;
    Position position;
} Namespace;

// An open .proc, .scope, .struct, .union or .enum.
typedef struct {
    NestKind kind;
    NameId name;
    ScopeId outer;
    bool has_scope;
    Value next;     // the value of the next member
    EntryId member; // that a record within a record declares, or 0
    int64_t total;  // bytes in a struct or union
    Position position;
} Nest;

typedef struct {
    VEC(Entry) entries;
    VEC(Namespace) scopes;
    VEC(Nest) nests;
    Names keys;           // of everything but the entries of the outermost scope
    VEC(uint32_t) values; // for each key
    ScopeId scope;
    bool in_record;
    unsigned open_procs;
    uint32_t run, outer_run; // of cheap labels: since any definition, and since an ordinary label
    VEC(EntryId) unnamed;
    uint32_t unnamed_defined;
    uint32_t runs;
    EntryId line_label;
    Location line_start;
} Symbols;

typedef enum { KEY_ENTRY, KEY_SCOPE, KEY_CHEAP, KEY_OUTER_CHEAP, KEY_SEGMENT } KeyKind;

// A name as written: `name`, `@name`, `a::b` or `::b`.
typedef struct {
    NameId name;   // the last part
    uint32_t path; // index in Parser.paths, or NO_INDEX for a single name
    uint32_t offset;
} Path;

// symbols.c
void symbols_start(Assembler *as);
// Where the entry or scope of that name is kept; it holds 0 if there is none.
uint32_t *symbols_slot(Assembler *as, KeyKind kind, uint32_t scope, NameId name);
uint32_t symbols_get(const Assembler *as, KeyKind kind, uint32_t scope, NameId name);
EntryId entry_add(Assembler *as, NameId name, ScopeId scope, uint32_t offset);
// The entry of that scope, or of the current run for a cheap name. It is made if need be.
EntryId entry_in(Assembler *as, ScopeId scope, NameId name, uint32_t offset);
// The first entry on the way out from `scope`, or 0.
EntryId entry_visible(const Assembler *as, ScopeId scope, NameId name, bool defined_only);
// An outer definition is taken at once. Should a nearer scope define the name later, note_shadow
// asks for another pass, in which may_borrow says to wait.
bool may_borrow(Assembler *as, NameId name);
void note_shadow(Assembler *as, ScopeId scope, NameId name);
Value entry_value(Assembler *as, EntryId id, uint32_t offset); // marks it as used
Value name_value(Assembler *as, NameId name, uint32_t offset);
Size size_of_number(int64_t number);
EntryId entry_unaliased(const Assembler *as, EntryId id);

// define.c
// The entry, ready to be given its meaning; or 0, after an error, if the name is taken.
EntryId entry_claim(Assembler *as, ScopeId scope, NameId name, uint32_t offset);
void set_label(Assembler *as, EntryId id); // to the current address
EntryId define_label(Assembler *as, NameId name, uint32_t offset);
// Returns the entry, or 0 if the name was taken. `flags` are ENTRY_IS_ADDRESS or ENTRY_VARIABLE.
EntryId define_value(Assembler *as, Path path, Value value, unsigned flags);
Value location_value(Assembler *as, Location location, uint32_t offset);
Value distance_value(Assembler *as, Location start, uint32_t offset); // to its section's end
// Gives the label of the line that has just ended its size.
void close_line_label(Assembler *as);

// local_labels.c
bool in_expansion(const Assembler *as, Position position);
void start_cheap_run(Assembler *as);
void start_run_of(Assembler *as, Entry *entry); // which has just been given a value
void offer_to_outer_run(Assembler *as, EntryId id);
void define_unnamed_label(Assembler *as, uint32_t offset);
Value unnamed_label_value(Assembler *as, int64_t distance, uint32_t offset);

// options.c
void define_from_option(Assembler *as, const char *definition); // NAME or NAME=VALUE

// paths.c
Path single_name(NameId name, uint32_t offset);
// For the grammar: a path is built in a Value, a name at a time.
Value path_begin(Assembler *as, NameId first, uint32_t offset); // ROOT_NAME for a leading ::
Value path_extend(Assembler *as, Value path, NameId name);
Path path_of(Value path);
bool read_path(Assembler *as, Path *path);
// The scope that holds the last name, seen from `from`, or NO_INDEX.
ScopeId path_scope(const Assembler *as, uint32_t path, ScopeId from);
EntryId path_find(Assembler *as, Path path); // 0 if there is none so far
Value path_value(Assembler *as, Path path);
Value path_size(Assembler *as, Path path);
const char *path_text(Assembler *as, uint32_t path);
void resolve_path(Assembler *as, EntryId id);
#define ROOT_NAME (NO_NAME - 1)

// queries.c
bool read_is_defined(Assembler *as);
bool read_is_referenced(Assembler *as);
bool read_is_constant(Assembler *as);
Value function_defined(Assembler *as);
Value function_referenced(Assembler *as);
Value function_const(Assembler *as);
Value function_sizeof(Assembler *as);
Value function_addrsize(Assembler *as);
void do_refer_to(Assembler *as);

// scopes.c: the argument of each directive is a NestKind.
Nest *nest_open(Assembler *as, NestKind kind, NameId name, uint32_t offset);
// False, after an error, if no block is open.
bool nest_close(Assembler *as, NestKind kind, Nest *closed);
// For a line that does not belong in the innermost block: if its end is nowhere in the rest of the
// file, that is the fault, and the assembly ends with it.
bool nest_lacks_end(Assembler *as);
void do_scope(Assembler *as);
void do_end_scope(Assembler *as);
void nests_finish(Assembler *as);

// records.c
void do_record(Assembler *as);
void do_end_record(Assembler *as);
// Whether the statement that starts with this token declares a member.
bool starts_member(const Assembler *as, Token token);
void read_member(Assembler *as);

// linkage.c
typedef enum { LINK_IMPORT, LINK_FORCE_IMPORT, LINK_EXPORT, LINK_GLOBAL } Linkage;
enum { LINK_KIND_MASK = 3, LINK_ZERO_PAGE = 4, ANY_CONSTRUCTOR = -1 };
void do_linkage(Assembler *as);
void do_constructor(Assembler *as);
// Reads the optional `: zeropage` and its like.
bool read_size(Assembler *as, Size *size);

// resolve.c
// Hands on what was asked of the entry to the one that it turns out to mean.
void entry_make_alias(Assembler *as, EntryId id, EntryId target);
void symbols_resolve(Assembler *as);
void symbols_report(Assembler *as);

// export.c
void symbols_export(Assembler *as);
AddressSize object_address_size(Size size);
