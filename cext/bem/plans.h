/* A plan is an assembly or an operator that Python described once, and that has been checked.
 *
 * It copies every index, so that none can change after its check, and holds on to the arrays of
 * numbers, which Python may change in place. Python sees it as a capsule.
 */
#ifndef WEAKSCAT_PLANS_H
#define WEAKSCAT_PLANS_H

#include "arrays.h"
#include "operator.h"

PyObject *plan_assembly(PyObject *module, PyObject *arguments);
PyObject *plan_operator(PyObject *module, PyObject *arguments);

#define ASSEMBLY "weakscat.assembly"
#define OPERATOR "weakscat.operator"

#endif
