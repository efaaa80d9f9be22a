#include "lib/base/dynlib.h"

#include <dlfcn.h>
#include <string.h>

bool dynlib_load(const char *soname, const char *package, const DynlibFunction *functions,
                 size_t count, void *pointers, Diag *diag) {
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return diag_error(diag, NULL, "this needs the package %s (%s)", package, dlerror());
    for (size_t i = 0; i < count; i++) {
        void *function = dlsym(library, functions[i].name);
        if (!function)
            return diag_error(diag, NULL, "%s is too old: it has no %s", soname, functions[i].name);
        memcpy((char *)pointers + functions[i].offset, &function, sizeof function);
    }
    return true;
}
