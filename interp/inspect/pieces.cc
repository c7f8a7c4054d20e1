#include "interp/inspect/pieces.h"

#include <utility>
#include <vector>

#include "gc/heap.h"
#include "interp/machine/users_call.h"

namespace funclang {
namespace {

// Whether a function of the library may have set it, and left frames around it.
bool IsSetByFunction(const Mark* mark) {
  if (mark == nullptr) return false;
  switch (mark->role) {
    case Role::kReset:
    case Role::kReset0:
    case Role::kGuard:
    case Role::kEscape:
    case Role::kContinuationMark:
      return false;
    default:
      return true;
  }
}

Span FormOf(const Mark* mark) {
  return mark->origin != nullptr ? mark->origin->span : Span{};
}

// One form may set several, such as a `handle` with two clauses.
bool OfSameForm(const Mark* inner, const Mark* outer) {
  return inner != nullptr && FormOf(inner) == FormOf(outer) &&
         inner->role != Role::kEffect &&
         (inner->role != outer->role || inner->role == Role::kNextEffect ||
          (inner->role == Role::kBinding && inner->key != outer->key));
}

}  // namespace

const Site* Piece::UsersCall() const {
  if (!site->keeps_users_call) return nullptr;
  return funclang::UsersCall{frame->saved()[site->frame_size - 1]}.site();
}

Walker AnyContinuation::Walk() const {
  if (value.Is<Continuation>()) {
    return {value.As<Continuation>()->frames, value.As<Continuation>()->marks};
  }
  // Its segments are linked the other way round.
  Frames frames = Frames::Empty();
  const Mark* marks = nullptr;
  for (const Composable* part = value.As<Composable>(); part != nullptr;
       part = part->inner) {
    marks = gc::New<Mark>(*part, std::exchange(frames, part->frames), marks);
  }
  return {frames, marks};
}

std::optional<Piece> Pieces::Next() {
  while (!walker_.done()) {
    if (walker_.at_mark()) {
      const Mark* mark = walker_.mark();
      walker_.Next();
      if (mark->role != Role::kPrivate &&
          !OfSameForm(std::exchange(last_mark_, mark), mark)) {
        return Piece{.mark = mark};
      }
    } else if (walker_.site()->span.in_user_code() &&
               walker_.site()->pending->context.source == nullptr) {
      walker_.Next();  // A probe in tail position, for which nothing waits.
    } else if (walker_.site()->span.in_user_code()) {
      const Piece piece = {
          .frame = walker_.frame(), .site = walker_.site(), .frame_count = 1};
      walker_.Next();
      last_mark_ = nullptr;
      return piece;
    } else if (const std::optional<Piece> folded = FoldLibrary()) {
      last_mark_ = nullptr;
      return folded;
    }
  }
  return std::nullopt;
}

// Nothing if the frames are only the workings of the mark beside them.
std::optional<Piece> Pieces::FoldLibrary() {
  Piece piece = {.frame = walker_.frame(), .site = walker_.site()};
  const core::Lambda* of_prelude = nullptr;
  constexpr size_t kShortCutEvery = 64;
  std::vector<std::pair<Walker, size_t>> passed;
  for (; !walker_.done(); walker_.Next()) {
    if (walker_.at_mark()) {
      if (walker_.mark()->role == Role::kPrivate) continue;
      break;
    }
    const Site* site = walker_.site();
    if (site->span.in_user_code()) break;
    if (known_ != nullptr && site == SiteOf(walker_.frame()) &&
        walker_.pile() == Value::Unit()) {
      if (const auto found = known_->find({walker_.frame(), walker_.mark()});
          found != known_->end()) {
        const LibraryStretch& rest = found->second;
        piece.function = rest.outermost;
        piece.frame_count += rest.frame_count;
        if (rest.of_prelude != nullptr) of_prelude = rest.of_prelude;
        walker_ = rest.end;
        break;
      }
      if (piece.frame_count % kShortCutEvery == kShortCutEvery - 1) {
        passed.emplace_back(walker_, piece.frame_count);
      }
    }
    const core::Lambda* lambda = site->lambda;
    while (lambda->enclosing != nullptr) lambda = lambda->enclosing;
    if (site->span.source->origin == Origin::kPrelude) of_prelude = lambda;
    piece.function = lambda;
    ++piece.frame_count;
  }
  for (const auto& [at, before] : passed) {
    known_->try_emplace({at.frame(), at.mark()},
                        LibraryStretch{walker_, piece.frame_count - before,
                                       piece.function, of_prelude});
  }
  const Site* call =
      known_ != nullptr && piece.site->span.source->origin == Origin::kBase
          ? piece.UsersCall()
          : nullptr;
  const auto is_workings_of = [call](const Mark* mark) {
    return IsSetByFunction(mark) &&
           (call == nullptr || call->span == FormOf(mark));
  };
  if (is_workings_of(last_mark_) ||
      (walker_.at_mark() && is_workings_of(walker_.mark()))) {
    piece.function = of_prelude;
  }
  if (piece.function == nullptr) return std::nullopt;
  return piece;
}

}  // namespace funclang
