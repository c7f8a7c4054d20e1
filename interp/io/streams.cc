#include "interp/io/streams.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/system/system.h"

namespace funclang {
namespace {

constexpr size_t kBufferBytes = 16384;
// Spans count in 32 bits.
constexpr size_t kLongestText = size_t{1} << 30;

// A signal may come just before a wait begins, so no wait is long.
bool WaitUntilReady(int file, sys::Direction direction) {
  while (!sys::IsReadyWithin(file, direction, /*milliseconds=*/100)) {
    if (gc::Pending(gc::kTimeout | gc::kInterrupt)) return false;
    if (direction == sys::Direction::kRead && gc::Pending(gc::kSuspend)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Diagnostic CannotRead(const std::string& name, const std::string& reason) {
  return {.fault = Fault::kUnreadable,
          .message = absl::StrCat("Cannot read ", name, ": ", reason),
          .cause = Cause::kFile};
}

Result<> Input::Fill() {
  text_.erase(0, std::exchange(start_, 0));
  // The text is copied as it grows, and again on its way to the heap.
  if (!gc::Outside().Resize(gc::Bytes{3} * text_.size()) ||
      gc::StopRequested() || !WaitUntilReady(file_, sys::Direction::kRead)) {
    return Diagnostic{.fault = Fault::kStopped};
  }
  std::array<char, kBufferBytes> bytes;
  const ptrdiff_t count = sys::Read(file_, bytes);
  if (count < 0) {
    if (errno == EINTR || errno == EAGAIN) return {};
    return CannotRead(name_, errno == EISDIR
                                 ? "it is a directory (a folder), not a file"
                                 : std::strerror(errno));
  }
  const std::string_view more(bytes.data(), static_cast<size_t>(count));
  if (is_text_) {
    decoder_.Feed(more, text_);
  } else {
    text_ += more;
  }
  ended_ = count == 0;
  if (ended_) decoder_.Finish(text_);
  if (text_.size() > kLongestText) return CannotRead(name_, "it is over 1 GiB");
  return {};
}

std::string_view Input::Held() {
  if (start_ < text_.size() && std::exchange(skips_line_feed_, false) &&
      text_[start_] == '\n') {
    ++start_;
  }
  return std::string_view(text_).substr(start_);
}

std::string Input::Take(size_t end, bool with_line_end) {
  const std::string_view held = Held();
  // A terminal can go on after Ctrl-D.
  if (held.empty()) ended_ = !sys::IsTerminal(file_);
  const size_t size = end + LineEndSize(held, end);
  start_ += size;
  if (size > end || (size > 0 && ended_)) ++lines_read_;
  return std::string(held.substr(0, with_line_end ? size : end));
}

Result<bool> Input::IsReady() {
  // Whatever feeds the process may be slower to start than it is. The first
  // answer should not depend on that race.
  static int head_start_milliseconds = 100;
  const int patience = std::exchange(head_start_milliseconds, 0);
  while (Held().empty() && !ended_) {
    if (!sys::IsReadyWithin(file_, sys::Direction::kRead, patience)) {
      return false;
    }
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
  }
  return true;
}

Result<std::string> Input::ReadSome() {
  while (Held().empty() && !ended_) {
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
  }
  return Take(FindLineEnd(Held()), /*with_line_end=*/true);
}

Result<std::optional<std::string>> Input::ReadLine() {
  size_t end = 0;
  while ((end = FindLineEnd(Held(), end)) == Held().size() && !ended_) {
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
  }
  const bool at_end = Held().empty();
  const bool ends_in_return = Held().substr(end) == "\r";
  std::string line = Take(end, /*with_line_end=*/false);
  if (ends_in_return) SkipLineFeed();
  return at_end ? std::nullopt : std::optional(std::move(line));
}

Result<std::string> Input::ReadAll() {
  while (!ended_) {
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
  }
  return std::move(text_);
}

Diagnostic Input::NotText() const {
  Diagnostic binary = CannotRead(name_, "it is a binary file, not text");
  binary.hint = "if it is UTF-16 with no byte-order mark, save it as UTF-8";
  return binary;
}

// Both look for a NUL as they go, since what is not text may have no end.
Result<std::optional<std::string>> Input::ReadSourceLine() {
  for (size_t searched = 0;;) {
    const std::string_view held = Held();
    const size_t end = FindLineEnd(held, searched);
    if (held.substr(0, end).find('\0', searched) != std::string_view::npos) {
      return NotText();
    }
    if (end < held.size() || ended_) return ReadLine();
    searched = end;
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
  }
}

Result<std::string> Input::ReadSource() {
  while (!ended_) {
    const size_t searched = Held().size();
    if (Result<> filled = Fill(); !filled.ok()) return filled.error();
    if (Held().find('\0', searched) != std::string_view::npos) return NotText();
  }
  return WithLineFeeds(std::move(text_));
}

Output::Output(std::function<void(std::string_view)> sink)
    : sink_(std::move(sink)),
      is_terminal_(!sink_ && sys::IsTerminal(sys::kStandardOutput)) {}

bool Output::Drain(std::string_view text) {
  while (!text.empty() && error_ == 0) {
    // A reader that has stalled must not hold up a stop.
    if (gc::Pending(gc::kTimeout | gc::kInterrupt) &&
        !WaitUntilReady(sys::kStandardOutput, sys::Direction::kWrite)) {
      return false;
    }
    const size_t most =
        gc::Pending(gc::kStopRequests) ? sys::kSureWrite : text.size();
    const ptrdiff_t count =
        sys::Write(sys::kStandardOutput, text.substr(0, most));
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {
      if (!WaitUntilReady(sys::kStandardOutput, sys::Direction::kWrite)) {
        return false;
      }
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  return error_ == 0;
}

bool Output::Write(std::string_view text) {
  if (text.empty()) return true;
  at_line_start_ = text.back() == '\n';
  if (sink_) {
    sink_(text);
  } else if (buffer_.size() + text.size() < kBufferBytes) {
    buffer_ += text;
  } else {
    return Drain(std::exchange(buffer_, "")) && Drain(text);
  }
  return true;
}

Result<> Output::Show() {
  return is_terminal_ || error_ != 0 ? Flush() : Result<>();
}

Result<> Output::Flush() {
  if (Drain(std::exchange(buffer_, ""))) return {};
  if (error_ == 0) return Diagnostic{.fault = Fault::kStopped};
  if (error_ == EPIPE) return Diagnostic{.fault = Fault::kExit};
  return Diagnostic{.fault = Fault::kOutputFailed,
                    .message = absl::StrCat("Cannot write the output: ",
                                            std::strerror(error_))};
}

}  // namespace funclang
