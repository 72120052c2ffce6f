/* What the other files add to the module librk._core. Its stub file has the signatures. */
#ifndef EXTENSION_MODULE_H
#define EXTENSION_MODULE_H

#include "support.h"

extern PyTypeObject hasher_type;
extern PyTypeObject stream_type;

extern PyMethodDef chunker_functions[];
extern PyMethodDef column_functions[];
extern PyMethodDef common_functions[];
extern PyMethodDef corpus_functions[];
extern PyMethodDef symbols_functions[];

#endif
