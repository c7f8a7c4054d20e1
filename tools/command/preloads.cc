#include "tools/command/preloads.h"

#include <string>

namespace funclang {

Result<> LoadPreloads(Session& session, const Flags& flags,
                      const Language* language) {
  if (flags.prelude) {
    if (Result<> loaded = session.LoadPrelude(*flags.prelude, language);
        !loaded.ok()) {
      return loaded;
    }
  }
  for (const std::string& name : flags.preloads) {
    if (Result<> loaded = session.Preload(name, language); !loaded.ok()) {
      return loaded;
    }
  }
  return {};
}

}  // namespace funclang
