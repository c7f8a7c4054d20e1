// The errors that the machine itself raises. Each returns Value::Failed().

#ifndef INTERP_MACHINE_ERRORS_H_
#define INTERP_MACHINE_ERRORS_H_

#include <cstddef>

#include "interp/machine/machine.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang {

Value FailUnbound(Machine& machine, const Symbol* name);
Value FailNotFunction(Machine& machine, Value callee);
Value FailArity(Machine& machine, Value callee, size_t given);
Value FailCondition(Machine& machine, Value condition);

}  // namespace funclang

#endif  // INTERP_MACHINE_ERRORS_H_
