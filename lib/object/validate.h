// The rules that an object must keep, so that the linker can follow its indexes without checks.
#pragma once

#include "lib/object/object.h"

// The name of a table that breaks them, or NULL.
const char *object_find_damage(const Object *object);
