/*
 * librk._core, the compiled half of the package. Calls that may be made once for a row or a symbol
 * are here in full. The rest are thin, and the Python half gives them their public form.
 */
#include "module.h"

#include "match_type.h"
#include "matcher.h"

static PyObject *isa(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(none))
{
    return PyUnicode_FromString(rk_isa());
}

static PyMethodDef own_functions[] = {
    {"isa", isa, METH_NOARGS,
     "isa()\n--\n\nReturn the name of the instruction set in use, such as 'avx2'."},
    {0},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "librk._core",
    .m_doc = "The compiled half of librk. It is not a public interface.",
    .m_size = -1,
    .m_methods = own_functions,
};

static bool fill(PyObject *module)
{
    PyTypeObject *const types[] = {&block_type, &hasher_type, &matcher_type, &stream_type};
    PyMethodDef *const functions[] = {chunker_functions, column_functions, common_functions,
                                      corpus_functions, symbols_functions};
    const struct {
        const char *name;
        long value;
    } flags[] = {
        {"IGNORE_CASE", RK_IGNORE_CASE},
        {"LEFTMOST_FIRST", RK_LEFTMOST_FIRST},
        {"LEFTMOST_LONGEST", RK_LEFTMOST_LONGEST},
        {"WHOLE_WORDS", RK_WHOLE_WORDS},
        {"ALL_COPIES", RK_ALL_COPIES},
        {"OTHER_TEXTS", RK_OTHER_TEXTS},
    };
    bool done =
        match_type_add(module) && PyModule_AddStringConstant(module, "VERSION", rk_version()) == 0;
    for (size_t i = 0; done && i < sizeof types / sizeof(PyTypeObject *); i++) {
        done = PyModule_AddType(module, types[i]) == 0;
    }
    for (size_t i = 0; done && i < sizeof functions / sizeof(PyMethodDef *); i++) {
        done = PyModule_AddFunctions(module, functions[i]) == 0;
    }
    for (size_t i = 0; done && i < sizeof flags / sizeof flags[0]; i++) {
        done = PyModule_AddIntConstant(module, flags[i].name, flags[i].value) == 0;
    }
    return done;
}

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && !fill(module)) {
        Py_CLEAR(module);
    }
    return module;
}
