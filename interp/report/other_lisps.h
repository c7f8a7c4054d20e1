// What to write here for a name that another Lisp has. Most who type one are
// not misspelling anything, so the nearest of our names would mislead them.

#ifndef INTERP_REPORT_OTHER_LISPS_H_
#define INTERP_REPORT_OTHER_LISPS_H_

#include <string>
#include <string_view>

namespace funclang {

// Empty if the name is not known from elsewhere. `called` says that it stands
// at the head of a form.
std::string AdviceForForeignName(std::string_view name, bool called);

// The same for a program in Scheme, and a name of some other Scheme.
std::string WhatSchemeLacks(std::string_view name);

}  // namespace funclang

#endif  // INTERP_REPORT_OTHER_LISPS_H_
