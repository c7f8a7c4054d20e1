// Where "over" and "out" lead from each step of a recording.

#ifndef INTERP_RECORD_MOVES_H_
#define INTERP_RECORD_MOVES_H_

#include <span>

#include "interp/record/recording.h"

namespace funclang {

void LinkMoves(std::span<Recording::Step> steps);

}  // namespace funclang

#endif  // INTERP_RECORD_MOVES_H_
