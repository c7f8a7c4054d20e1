#include "interp/print/printer.h"

#include <cstdint>
#include <deque>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/core/tree.h"
#include "interp/print/atoms.h"
#include "interp/print/function_source.h"
#include "interp/runtime/cycles.h"
#include "interp/runtime/function.h"
#include "interp/runtime/objects.h"
#include "interp/syntax/datum.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kFlushAt = 8192;
constexpr size_t kStepsPerCheck = 4096;

// Interpreters share one thread, so they can share these.
PrintStyle spoken_style;
// Until Scheme has run, every cycle passes through a container.
bool pairs_may_have_changed = false;

bool IsContainer(Value value) {
  return value.Is<Box>() || value.Is<Vector>() || value.Is<Instance>();
}

// A cycle may pass through the source of a function, which only the printer can
// follow. So for Funclang it runs twice: silently first, to learn which
// containers need labels.
class Printer {
 public:
  Printer(PrintStyle style, absl::FunctionRef<bool(std::string_view)> sink,
          size_t most_steps)
      : style_(style), sink_(sink), most_steps_(most_steps) {}

  bool Run(Value value) {
    if (style_.scheme || pairs_may_have_changed) LabelData(value);
    if (!style_.scheme && containers_.empty() &&
        (value.is_pair() || value.is_closure() ||
         (value.is_object() && !value.Is<String>()))) {
      rehearsing_ = true;
      Walk(value);
      rehearsing_ = false;
    }
    Walk(value);
    return open_ && sink_(text_) && stack_.empty();
  }

 private:
  enum class Todo : uint8_t {
    kValue,
    kRestOfList,
    kNestedPairs,  // A classic chain of pairs that is known not to be a list.
    kRestOfContents,
    kClose,
    kText,
  };
  struct Step {
    Todo todo;
    uint32_t index;
    Value value;
  };
  enum class State : uint8_t { kOpen, kCyclic, kLabelled };
  struct Container {
    State state = State::kOpen;
    uint32_t label = 0;
  };

  void LabelData(Value value) {
    const bool shared = style_.labels == Labels::kForShared;
    if (style_.labels == Labels::kNone ||
        (!shared && !HasCycle(value, most_steps_))) {
      return;
    }
    const std::vector<Value> all = FindRepeated(value, shared);
    open_ = Fits(all.size());
    if (!open_) return;
    for (const Value repeated : all) {
      containers_[repeated.bits()].state = State::kCyclic;
    }
    labels_pairs_ = true;
  }

  bool IsLabelledPair(Value value) const {
    return labels_pairs_ && containers_.contains(value.bits());
  }

  // False if the label is all that is to be printed.
  bool PutLabel(Container& container) {
    if (container.state == State::kLabelled) {
      Put(absl::StrCat("#", container.label, "#"));
      return false;
    }
    if (container.state == State::kCyclic) {
      container = {State::kLabelled, labels_++};
      Put(absl::StrCat("#", container.label, "="));
    }
    return true;
  }

  void Walk(Value value) {
    stack_.clear();
    texts_.clear();
    Push(Todo::kValue, value);
    gc::LongLoop loop;
    for (size_t steps = 0;
         !stack_.empty() && open_ && steps < most_steps_ && !loop.MustStop();
         ++steps) {
      const Step step = stack_.back();
      stack_.pop_back();
      Take(step);
      if (steps % kStepsPerCheck == kStepsPerCheck - 1 &&
          !Fits(kStepsPerCheck)) {
        open_ = false;
      }
    }
    if (!stack_.empty()) Put("...");
    absl::erase_if(containers_, [](const auto& entry) {
      return entry.second.state == State::kOpen;
    });
  }

  void Push(Todo todo, Value value = {}, uint32_t index = 0) {
    stack_.push_back({todo, index, value});
  }

  void PushText(std::string text) {
    Push(Todo::kText);
    texts_.push_back(std::move(text));
  }

  // Deep data needs a deep stack, which counts against the heap's limit.
  bool Fits(size_t more_containers) {
    return room_.Resize((stack_.size() * (sizeof(Step) + 1)) +
                        (texts_.size() * 3 * sizeof(std::string)) +
                        gc::PeakBytes(containers_, more_containers));
  }

  // One step closes any number of brackets, so deep data needs no deep stack.
  void PushClose() {
    if (stack_.empty() || stack_.back().todo != Todo::kClose) {
      Push(Todo::kClose);
    }
    ++stack_.back().index;
  }

  void Put(std::string_view piece) {
    if (rehearsing_ || !open_) return;
    if (text_.size() + piece.size() < kFlushAt) {
      text_ += piece;
      return;
    }
    open_ = sink_(text_) && sink_(piece);
    text_.clear();
  }

  void Take(const Step& step) {
    const Value value = step.value;
    switch (step.todo) {
      case Todo::kValue:
        return PrintValue(value);
      case Todo::kRestOfList:
        if (value.is_pair() && !IsLabelledPair(value)) {
          Put(" ");
          return PushElement(value);
        }
        Put(" . ");
        PushClose();
        return Push(Todo::kValue, value);
      case Todo::kNestedPairs:
        Put(" ");
        PushClose();
        return value.is_pair() ? OpenNestedPairs(value)
                               : Push(Todo::kValue, value);
      case Todo::kRestOfContents:
        return ContinueContents(value, step.index);
      case Todo::kClose:
        return Put(std::string(step.index, ')'));
      case Todo::kText:
        Put(texts_.back());
        return texts_.pop_back();
    }
  }

  void PushElement(Value list) {
    if (list.pair()->cdr.is_nil()) {
      PushClose();
    } else {
      Push(Todo::kRestOfList, list.pair()->cdr);
    }
    Push(Todo::kValue, list.pair()->car);
  }

  void OpenNestedPairs(Value pair) {
    Put("(");
    Push(Todo::kNestedPairs, pair.pair()->cdr);
    Push(Todo::kValue, pair.pair()->car);
  }

  void OpenContents(Value value) {
    const auto [entry, fresh] = containers_.try_emplace(value.bits());
    Container& container = entry->second;
    if (!fresh && rehearsing_) {
      container.state = State::kCyclic;
      return;
    }
    if (!PutLabel(container)) return;
    if (value.Is<Instance>()) {
      Put("#<" + value.As<Instance>()->type->name->name());
    } else {
      Put(value.Is<Box>() ? "#<box" : "#(");
    }
    ContinueContents(value, 0);
  }

  void ContinueContents(Value value, uint32_t index) {
    const std::span<const Value> contents = ContentsOf(value);
    if (index < contents.size()) {
      if (index > 0 || !value.Is<Vector>()) Put(" ");
      Push(Todo::kRestOfContents, value, index + 1);
      return Push(Todo::kValue, contents[index]);
    }
    Put(value.Is<Vector>() ? ")" : ">");
    if (containers_[value.bits()].state == State::kOpen) {
      containers_.erase(value.bits());
    }
  }

  // In pieces, since the text may be as large as the heap.
  void PrintText(std::string_view text, char quote, bool is_quoted) {
    if (!is_quoted) return Put(text);
    Put({&quote, 1});
    for (const char& c : text) {
      if (!open_) return;
      const std::string escape = EscapeFor(c, quote, style_);
      Put(escape.empty() ? std::string_view(&c, 1) : escape);
    }
    Put({&quote, 1});
  }

  void PrintBytes(Bytevector* bytes) {
    Put("#u8(");
    for (size_t i = 0; i < bytes->size && open_; ++i) {
      Put(absl::StrCat(i > 0 ? " " : "", bytes->items()[i]));
    }
    Put(")");
  }

  void PrintFunction(Closure* closure) {
    const core::Lambda* lambda = closure->function->lambda;
    if (style_.scheme) {
      return Put(lambda->name != nullptr
                     ? "#<procedure " + std::string(lambda->DisplayName()) + ">"
                     : "#<procedure>");
    }
    if (style_.names_builtins && !lambda->expr->span.in_user_code()) {
      return Put("#<function " + std::string(lambda->DisplayName()) + ">");
    }
    const std::vector<SourcePiece> source = SourceOf(closure, style_.classic);
    for (const SourcePiece& piece : std::views::reverse(source)) {
      if (piece.value) Push(Todo::kValue, *piece.value);
      PushText(piece.text);
    }
  }

  void PrintValue(Value value) {
    if (value.is_pair()) {
      if (IsLabelledPair(value) && !PutLabel(containers_[value.bits()])) return;
      if (style_.classic && !labels_pairs_ && !ListLength(value)) {
        return OpenNestedPairs(value);
      }
      Put("(");
      PushElement(value);
    } else if (IsContainer(value)) {
      OpenContents(value);
    } else if (value.Is<Error>()) {
      Put("#<error ");
      PushText(">");
      Push(Todo::kValue, value.As<Error>()->message);
    } else if (value.Is<SyntaxValue>()) {
      auto* object = value.As<SyntaxValue>();
      if (object->printed == Value::Unit()) {
        object->printed = ToDatum(object->syntax);
      }
      Put("#<syntax ");
      PushText(">");
      Push(Todo::kValue, object->printed);
    } else if (value.is_closure()) {
      PrintFunction(value.closure());
    } else if (!rehearsing_) {
      PrintAtom(value);
    }
  }

  void PrintAtom(Value value) {
    if (value.Is<String>()) {
      PrintText(value.As<String>()->text(), '"', !style_.display);
    } else if (value.Is<Symbol>()) {
      const std::string_view name = value.As<Symbol>()->text();
      PrintText(name, '|', style_.scheme && !style_.display && NeedsBars(name));
    } else if (value.Is<Bytevector>()) {
      PrintBytes(value.As<Bytevector>());
    } else {
      Put(AtomText(value, style_));
    }
  }

  const PrintStyle style_;
  absl::FunctionRef<bool(std::string_view)> sink_;
  const size_t most_steps_;
  std::deque<Step> stack_;
  std::vector<std::string> texts_;  // One for each kText on the stack.
  absl::flat_hash_map<uint64_t, Container> containers_;
  uint32_t labels_ = 0;
  std::string text_;
  bool labels_pairs_ = false;
  bool rehearsing_ = false;
  bool open_ = true;
  gc::Outside room_;
};

}  // namespace

bool Print(Value value, PrintStyle style,
           absl::FunctionRef<bool(std::string_view)> sink) {
  // If room is refused before any text has gone, a second try can do it all.
  bool has_printed = false;
  const auto send = [&](std::string_view text) {
    if ((!has_printed && gc::Pending(gc::kHeapFull)) || !sink(text)) {
      return false;
    }
    has_printed = has_printed || !text.empty();
    return true;
  };
  const bool whole = Printer(style, send, SIZE_MAX).Run(value);
  if (has_printed) gc::ForbidSecondTry();
  return whole;
}

std::string ToText(Value value, PrintStyle style) {
  std::string text;
  const auto sink = [&text](std::string_view piece) {
    text += piece;
    return true;
  };
  const gc::CollectionsPostponed for_any_caller;
  Printer(style, sink, SIZE_MAX).Run(value);
  return text;
}

bool NeedsQuote(Value value) {
  return value.is_pair() || value.is_nil() || value.Is<Symbol>();
}

void SpeakIn(const Language& language) {
  spoken_style = StyleOf(language);
  spoken_style.classic = false;
  pairs_may_have_changed = pairs_may_have_changed || spoken_style.scheme;
}

PrintStyle SpokenStyle() { return spoken_style; }

std::string Describe(Value value, size_t limit, bool display,
                     ContinuationNames* names) {
  const size_t most_bytes = 4 * (limit + 1);
  std::string text;
  const auto sink = [&](std::string_view piece) {
    text += piece.substr(0, most_bytes);
    return text.size() < most_bytes;
  };
  PrintStyle style = spoken_style;
  style.display = display;
  style.names_builtins = true;
  style.names = names;
  const gc::CollectionsPostponed for_any_caller;
  Printer(style, sink, most_bytes).Run(value);
  return Abbreviate(text, limit);
}

}  // namespace funclang
