// How the host gives the module bytes: it says how many there are, and then
// copies them to where it is told.

#ifndef TOOLS_SYSTEM_WASM_REPLY_H_
#define TOOLS_SYSTEM_WASM_REPLY_H_

#include <cstddef>
#include <string>

// These and the other imports of this folder are in tools/host/host.ts.
extern "C" [[clang::import_name("copy_reply")]] void HostCopyReply(char* place);

namespace funclang::sys {

inline std::string TakeReply(size_t size) {
  std::string reply(size, '\0');
  HostCopyReply(reply.data());
  return reply;
}

}  // namespace funclang::sys

#endif  // TOOLS_SYSTEM_WASM_REPLY_H_
