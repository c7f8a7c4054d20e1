#include "interp/inspect/tracer.h"

#include <algorithm>
#include <ranges>
#include <vector>

#include "absl/strings/str_format.h"
#include "interp/core/tree.h"
#include "interp/machine/walker.h"
#include "interp/print/printer.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kLongestTraced = 40;
constexpr size_t kDeepestIndent = 30;

std::string Spaced(Arguments values) {
  std::string text;
  for (const Value value : values) {
    text += " " + Describe(value, kLongestTraced);
  }
  return text;
}

}  // namespace

size_t Tracer::Depth(Machine& machine) {
  // A frame that is remembered must not be recycled.
  machine.NoteCapture();
  std::vector<Link> fresh;
  size_t known = 0;
  for (Walker walker(machine.frames, machine.marks); !walker.done();
       walker.Next()) {
    if (walker.at_mark()) continue;
    const Link link = {walker.frame(), walker.pile().bits(), walker.mark()};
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

bool Tracer::Wanted(std::string_view name) const {
  return names_.empty() || std::ranges::find(names_, name) != names_.end();
}

void Tracer::OnCall(Machine& machine, Arguments arguments) {
  const core::Lambda* lambda = machine.site->lambda;
  if (!Wanted(lambda->DisplayName())) return;
  const size_t depth = Depth(machine);
  if (open_calls_.empty() || open_calls_.back() != depth) {
    open_calls_.push_back(depth);
  }
  std::string event = "call (" +
                      Abbreviate(lambda->DisplayName(), kLongestTraced) +
                      Spaced(arguments) + ")";
  if (lambda->name == nullptr) {
    event += " at " + DescribePlace(lambda->expr->span);
  }
  Report(depth, event);
}

void Tracer::OnReturn(Machine& machine, Value value) {
  const size_t depth = Depth(machine);
  if (open_calls_.empty() || open_calls_.back() != depth) return;
  open_calls_.pop_back();
  Report(depth, "return " + Describe(value, kLongestTraced));
}

void Tracer::OnEvent(Machine& machine, std::string_view what,
                     Arguments values) {
  if (!Wanted(what.substr(0, what.find(' ')))) return;
  Report(Depth(machine), std::string(what) + Spaced(values));
}

}  // namespace funclang
