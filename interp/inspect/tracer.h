// --trace: a line for each call of a user's function, each return from one,
// and each capture and resume, with the depth in frames.

#ifndef INTERP_INSPECT_TRACER_H_
#define INTERP_INSPECT_TRACER_H_

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "gc/containers.h"
#include "interp/machine/machine.h"

namespace funclang {

// Must live where the collector looks.
class Tracer final : public Observer {
 public:
  explicit Tracer(std::function<void(std::string_view)> write)
      : write_(std::move(write)) {}

  void OnCall(Machine& machine, Arguments name_and_arguments) override;
  void OnReturn(Machine& machine, Value value) override;
  void OnCapture(Machine& machine) override;
  void OnResume(Machine& machine, Value value) override;

 private:
  // Brings `chain_` up to date, in time that goes with how much has changed.
  size_t Depth(Machine& machine);
  void Report(size_t depth, const std::string& event);

  // A frame that was seen on a given stack of marks.
  using Link = std::pair<const Frame*, const Mark*>;

  std::function<void(std::string_view)> write_;
  gc::Vector<Link> chain_;  // The continuation as last seen, outermost first.
  gc::Map<Link, size_t> depths_;
  gc::Vector<size_t> open_calls_;  // The depths of the calls not yet returned.
};

}  // namespace funclang

#endif  // INTERP_INSPECT_TRACER_H_
