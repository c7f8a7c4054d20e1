// The call in the user's code that the library is working for.
//
// When `(map f 5)` fails, the report marks that call and not a line of `map`.
// It may have been a tail call, which leaves no frame to find. So the user's
// code notes every call that may lead to the library. The library keeps the
// note in its frames, like any other live value, since `f` will make notes of
// its own.

#ifndef INTERP_MACHINE_USERS_CALL_H_
#define INTERP_MACHINE_USERS_CALL_H_

#include "interp/runtime/value.h"

namespace funclang {

struct Site;

struct UsersCall {
  // Null if there is none.
  const Site* site() const {
    return reinterpret_cast<const Site*>(word.object());
  }
  void Set(const Site* site) { word = reinterpret_cast<const Object*>(site); }

  // Not a real value, but it is saved and restored as one.
  Value word = static_cast<const Object*>(nullptr);
};

}  // namespace funclang

#endif  // INTERP_MACHINE_USERS_CALL_H_
