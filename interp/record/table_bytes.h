// What a recording's vectors and hash tables take, for the limit on memory.

#ifndef INTERP_RECORD_TABLE_BYTES_H_
#define INTERP_RECORD_TABLE_BYTES_H_

#include <cstddef>

namespace funclang {

template <typename... Tables>
size_t BytesOf(const Tables&... tables) {
  return ((tables.capacity() * sizeof(typename Tables::value_type)) + ...);
}

}  // namespace funclang

#endif  // INTERP_RECORD_TABLE_BYTES_H_
