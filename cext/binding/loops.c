/* weakscat.common.loops: gathers the routines of cext/loops, as built for this processor. */
#include "arrays.h"
#include "loop_files.h" /* written by CMake: EACH_FILE(X) applies X to the name of each file */

#define DECLARE(file) extern PyMethodDef TABLE_OF(file, portable)[], TABLE_OF(file, avx2)[];
EACH_FILE(DECLARE)

static int add_routines(PyObject *module, bool portably)
{
    int failed = 0;
#ifdef WITH_X86_VARIANTS
    __builtin_cpu_init();
    if (!portably && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
#define ADD_AVX2(file) failed = failed || PyModule_AddFunctions(module, TABLE_OF(file, avx2));
        EACH_FILE(ADD_AVX2)
        return failed;
    }
#endif
    (void)portably;
#define ADD_PORTABLE(file) failed = failed || PyModule_AddFunctions(module, TABLE_OF(file, portable));
    EACH_FILE(ADD_PORTABLE)
    return failed;
}

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "loops",
    .m_doc = "This module holds the loops over nodes and panels, in C.",
};

PyMODINIT_FUNC PyInit_loops(void)
{
    PyObject *module = prepare_arrays() ? NULL : PyModule_Create(&definition);
    PyObject *portable = module ? PyModule_New("weakscat.common.loops.portable") : NULL;
    if (!portable || add_routines(module, false) || add_routines(portable, true)
        || PyModule_AddObjectRef(module, "portable", portable))
        Py_CLEAR(module);
    Py_XDECREF(portable);
    return module;
}
