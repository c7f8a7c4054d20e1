#include "interp/inspect/tracer.h"

#include <algorithm>
#include <ranges>
#include <vector>

#include "absl/strings/str_format.h"
#include "interp/print/printer.h"

namespace funclang {
namespace {

constexpr size_t kLongestValue = 40;
constexpr size_t kDeepestIndent = 30;

}  // namespace

size_t Tracer::Depth(Machine& machine) {
  // A frame that is remembered must not be recycled.
  machine.ShareFrames();
  std::vector<Link> fresh;
  size_t known = 0;
  for (FrameWalker walker(machine.frames, machine.marks); !walker.done();
       walker.Next()) {
    const Link link = {walker.frame(), walker.marks()};
    if (const auto found = depths_.find(link); found != depths_.end()) {
      known = found->second;
      break;
    }
    fresh.push_back(link);
  }
  for (; chain_.size() > known; chain_.pop_back()) depths_.erase(chain_.back());
  for (const Link& link : std::views::reverse(fresh)) {
    chain_.push_back(link);
    depths_[link] = chain_.size();
  }
  while (!open_calls_.empty() && open_calls_.back() > known) {
    open_calls_.pop_back();
  }
  return chain_.size();
}

void Tracer::Report(size_t depth, const std::string& event) {
  write_(absl::StrFormat("%6d %s%s\n", depth,
                         std::string(std::min(depth, kDeepestIndent), ' '),
                         event));
}

void Tracer::OnCall(Machine& machine, Arguments name_and_arguments) {
  const size_t depth = Depth(machine);
  if (open_calls_.empty() || open_calls_.back() != depth) {
    open_calls_.push_back(depth);
  }
  std::string event = "call (";
  for (const Value value : name_and_arguments) {
    event += Describe(value, kLongestValue) + " ";
  }
  event.back() = ')';
  Report(depth, event);
}

void Tracer::OnReturn(Machine& machine, Value value) {
  const size_t depth = Depth(machine);
  if (open_calls_.empty() || open_calls_.back() != depth) return;
  open_calls_.pop_back();
  Report(depth, "return " + Describe(value, kLongestValue));
}

void Tracer::OnCapture(Machine& machine) { Report(Depth(machine), "capture"); }

void Tracer::OnResume(Machine& machine, Value value) {
  Report(Depth(machine), "resume with " + Describe(value, kLongestValue));
}

}  // namespace funclang
