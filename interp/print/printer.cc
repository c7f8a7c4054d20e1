#include "interp/print/printer.h"

#include <cstdint>
#include <deque>
#include <ranges>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "gc/safepoint.h"
#include "interp/print/function_source.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/table.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kFlushAt = 8192;

// Only boxes and vectors change, so every cycle passes through one.
std::span<Value> MutableContents(Value value) {
  if (value.Is<Box>()) return {&value.As<Box>()->value, 1};
  if (value.Is<Vector>()) return value.As<Vector>()->items();
  return {};
}

std::string Opaque(Value value) {
  if (!value.is_object()) return "#<undefined>";
  switch (value.object()->kind) {
    case ObjectKind::kRecord:
      return "#<" + value.As<Record>()->type->name() + ">";
    case ObjectKind::kTable:
      return absl::StrCat("#<table ", value.As<Table>()->size(), ">");
    case ObjectKind::kPrimitive:
      return "#<primitive " + std::string(value.As<Primitive>()->name) + ">";
    case ObjectKind::kParameter:
      return "#<parameter>";
    case ObjectKind::kContinuation:
      return "#<continuation>";
    case ObjectKind::kComposable:
      return "#<continuation delimited>";
    case ObjectKind::kGlobal:
      return "#<global " + value.As<Global>()->name->name() + ">";
    default:
      return "#<internal>";
  }
}

// Runs twice if the value has cycles: silently first, to learn which
// containers need labels.
class Printer {
 public:
  Printer(PrintStyle style, absl::FunctionRef<bool(std::string_view)> sink,
          size_t most_steps)
      : style_(style), sink_(sink), most_steps_(most_steps) {}

  bool Run(Value value) {
    if (value.is_pair() || value.is_closure() ||
        (value.is_object() && !value.Is<String>())) {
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

  void Walk(Value value) {
    stack_.clear();
    Push(Todo::kValue, value);
    gc::Patience patience;
    for (size_t steps = 0;
         !stack_.empty() && open_ && steps < most_steps_ && !patience.RunsOut();
         ++steps) {
      const Step step = stack_.back();
      stack_.pop_back();
      Take(step);
    }
    if (!stack_.empty()) Put("...");
    absl::erase_if(containers_, [](const auto& entry) {
      return entry.second.state == State::kOpen;
    });
  }

  void Push(Todo todo, Value value = {}, uint32_t index = 0) {
    stack_.push_back({todo, index, value});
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
        Put(value.is_pair() ? " " : " . ");
        if (value.is_pair()) return PushElement(value);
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
        return Put(value.As<String>()->text());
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
    if (container.state == State::kLabelled) {
      return Put(absl::StrCat("#", container.label, "#"));
    }
    if (container.state == State::kCyclic) {
      container = {State::kLabelled, labels_++};
      Put(absl::StrCat("#", container.label, "="));
    }
    Put(value.Is<Box>() ? "#<box " : "#(");
    ContinueContents(value, 0);
  }

  void ContinueContents(Value value, uint32_t index) {
    const std::span<Value> contents = MutableContents(value);
    if (index < contents.size()) {
      if (index > 0) Put(" ");
      Push(Todo::kRestOfContents, value, index + 1);
      return Push(Todo::kValue, contents[index]);
    }
    Put(value.Is<Box>() ? ">" : ")");
    if (containers_[value.bits()].state == State::kOpen) {
      containers_.erase(value.bits());
    }
  }

  void PrintString(std::string_view text) {
    if (style_.display) return Put(text);
    Put("\"");
    constexpr std::string_view kSpecial = "\"\\\n\t\r";
    for (const char& c : text) {
      if (!open_) return;
      if (const size_t at = kSpecial.find(c); at != std::string_view::npos) {
        Put(std::string{'\\', "\"\\ntr"[at]});
      } else if (c >= 0 && IsControl(c)) {
        Put(absl::StrFormat("\\u%04X", c));
      } else {
        Put({&c, 1});
      }
    }
    Put("\"");
  }

  void PrintFunction(Closure* closure) {
    const std::vector<SourcePiece> source = SourceOf(closure, style_.classic);
    for (const SourcePiece& piece : std::views::reverse(source)) {
      if (piece.value) Push(Todo::kValue, *piece.value);
      Push(Todo::kText, String::New(piece.text));
    }
  }

  void PrintValue(Value value) {
    if (value.is_pair()) {
      if (style_.classic && !ListLength(value)) return OpenNestedPairs(value);
      Put("(");
      PushElement(value);
    } else if (value.Is<Box>() || value.Is<Vector>()) {
      OpenContents(value);
    } else if (value.Is<Error>()) {
      Put("#<error ");
      Push(Todo::kText, String::New(">"));
      Push(Todo::kValue, value.As<Error>()->message);
    } else if (value.is_closure()) {
      PrintFunction(value.closure());
    } else if (!rehearsing_) {
      PrintAtom(value);
    }
  }

  void PrintAtom(Value value) {
    if (value.is_number()) {
      Put(style_.classic ? FormatClassicNumber(value.number())
                         : FormatNumber(value.number()));
    } else if (value.Is<String>()) {
      PrintString(value.As<String>()->text());
    } else if (value.Is<Symbol>()) {
      Put(value.As<Symbol>()->text());
    } else if (value.is_boolean()) {
      Put(value.is_true() ? "#t" : "#f");
    } else if (value.is_nil()) {
      Put("()");
    } else {
      Put(value == Value::Unit() ? "unit" : Opaque(value));
    }
  }

  const PrintStyle style_;
  absl::FunctionRef<bool(std::string_view)> sink_;
  const size_t most_steps_;
  std::deque<Step> stack_;
  absl::flat_hash_map<uint64_t, Container> containers_;
  uint32_t labels_ = 0;
  std::string text_;
  bool rehearsing_ = false;
  bool open_ = true;
};

}  // namespace

bool Print(Value value, PrintStyle style,
           absl::FunctionRef<bool(std::string_view)> sink) {
  return Printer(style, sink, SIZE_MAX).Run(value);
}

std::string ToText(Value value, PrintStyle style) {
  std::string text;
  Print(value, style, [&text](std::string_view piece) {
    text += piece;
    return true;
  });
  return text;
}

bool NeedsQuote(Value value) {
  return value.is_pair() || value.is_nil() || value.Is<Symbol>();
}

std::string Describe(Value value, size_t limit, PrintStyle style) {
  const size_t most_bytes = 4 * (limit + 1);
  std::string text;
  const auto sink = [&](std::string_view piece) {
    text += piece.substr(0, most_bytes);
    return text.size() < most_bytes;
  };
  Printer(style, sink, most_bytes).Run(value);
  return Abbreviate(text, limit);
}

}  // namespace funclang
