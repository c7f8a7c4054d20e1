#include "interp/inspect/views.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/core/tree.h"
#include "interp/machine/code.h"
#include "interp/print/printer.h"
#include "interp/syntax/reader.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// In code points: of a value, and of the source on each side of the hole.
constexpr size_t kLongestValue = 40;
constexpr size_t kLongestSide = 100;
constexpr size_t kMostVariables = 12;

FrameWalker Walk(AnyContinuation k) {
  if (k.value.Is<Continuation>()) {
    return {k.value.As<Continuation>()->frames,
            k.value.As<Continuation>()->marks};
  }
  // Its segments are linked the other way round.
  Frames frames = Frames::Empty();
  const Mark* marks = nullptr;
  for (const Composable* part = k.value.As<Composable>(); part != nullptr;
       part = part->inner) {
    auto* mark = gc::New<Mark>();
    mark->frames = std::exchange(frames, part->frames);
    mark->next = std::exchange(marks, mark);
  }
  return {frames, marks};
}

std::string Shorten(const std::string& text, size_t hole) {
  const std::string_view before = std::string_view(text).substr(0, hole);
  const size_t length = CountCodePoints(before);
  const size_t start = length > kLongestSide
                           ? OffsetOfCodePoint(before, length - kLongestSide)
                           : 0;
  return (start > 0 ? "..." : "") + std::string(before.substr(start)) +
         Abbreviate(std::string_view(text).substr(hole), kLongestSide);
}

class FrameDescriber {
 public:
  // The waiting source, with the operands that are done shown as their values.
  std::string PendingWork(Frame* frame) {
    const Site* site = SiteOf(frame);
    const Span& context = site->resume->context;
    const Span& hole = site->span;
    if (!context.Contains(hole) || context == hole) {
      return context == hole ? InsideMacro(hole) : "[]";
    }
    const std::string_view source = context.source->text;
    std::string text;
    size_t at = context.begin;
    for (const SavedValue& saved : site->resume->saved) {
      if (saved.name != nullptr || saved.begin < at || saved.end > hole.begin ||
          saved.begin == saved.end || saved.In(frame).is_procedure()) {
        continue;
      }
      const Value value = saved.In(frame);
      text += source.substr(at, saved.begin - at);
      text += (NeedsQuote(value) ? "'" : "") + Describe(value, kLongestValue);
      at = saved.end;
    }
    text += source.substr(at, hole.begin - at);
    const Language language = context.source->language;
    const size_t offset = OnOneLine(text + "[]", language).size() - 2;
    text += "[]";
    text += source.substr(hole.end, context.end - hole.end);
    text = Shorten(OnOneLine(text, language), offset);
    return FactsOf(site).is_sequence ? "(begin " + text + ")" : text;
  }

  const std::string& Place(const Frame* frame) {
    return FactsOf(SiteOf(frame)).place;
  }

  static std::string Variables(Frame* frame) {
    std::vector<std::string> variables;
    for (const SavedValue& saved : SiteOf(frame)->resume->saved) {
      if (saved.name == nullptr) continue;
      if (variables.size() == kMostVariables) {
        variables.emplace_back("...");
        break;
      }
      const Value value = saved.In(frame);
      variables.push_back(saved.name->name() + " = " +
                          Describe(saved.boxed ? value.As<Box>()->value : value,
                                   kLongestValue));
    }
    return absl::StrJoin(variables, ", ");
  }

 private:
  struct Facts {
    std::string place;
    bool is_sequence;
  };

  // The call is one that a macro wrote, so the source has no place for a hole.
  static std::string InsideMacro(const Span& use) {
    return "[] inside " +
           Abbreviate(OnOneLine(use.text(), use.source->language),
                      kLongestSide);
  }

  const Facts& FactsOf(const Site* site) {
    const auto [entry, fresh] = facts_.try_emplace(site);
    if (!fresh) return entry->second;
    const core::Lambda* lambda = site->code->function->lambda;
    const Span& context = site->resume->context;
    Result<SyntaxList> forms = context.source->language == Language::kFunclang
                                   ? ReadForms(context)
                                   : SyntaxList();
    return entry->second = {
               absl::StrCat("in ", std::string(lambda->DisplayName()), " at ",
                            DescribePlace(site->span)),
               forms.ok() && forms->size() > 1};
  }

  absl::flat_hash_map<const Site*, Facts> facts_;
};

// Whether text this long, and the copies made of it, can still be had.
bool MayGrow(const std::string& text) {
  return !gc::StopRequested() && gc::CheckFits(4 * text.size());
}

std::string DotString(const std::string& text) {
  return absl::StrReplaceAll(text, {{"\\", "\\\\"}, {"\"", "\\\""}});
}

}  // namespace

size_t ContinuationDepth(AnyContinuation k) {
  size_t depth = 0;
  for (FrameWalker walker = Walk(k); !walker.done(); walker.Next()) ++depth;
  return depth;
}

std::string ContinuationToString(AnyContinuation k, size_t most_lines) {
  FrameWalker walker = Walk(k);
  if (walker.done()) return "[]";
  FrameDescriber describer;
  const size_t depth = ContinuationDepth(k);
  const bool at_top_level =
      walker.site()->code->function->lambda->name == nullptr &&
      walker.site()->code->function->lambda->role !=
          core::Lambda::Role::kWritten;
  if (depth == 1 && at_top_level &&
      FrameDescriber::Variables(walker.frame()).empty()) {
    return describer.PendingWork(walker.frame());
  }
  std::string text;
  for (size_t line = 0; line < std::min(depth, most_lines) && MayGrow(text);
       ++line, walker.Next()) {
    const std::string variables = FrameDescriber::Variables(walker.frame());
    absl::StrAppend(&text, line == 0 ? "" : "\n",
                    describer.PendingWork(walker.frame()), "  ; ",
                    describer.Place(walker.frame()),
                    variables.empty() ? "" : ", with ", variables);
  }
  if (depth > most_lines) {
    absl::StrAppend(&text, "\n... and ", FormatCount(depth - most_lines),
                    " more frames");
  }
  return text;
}

std::string ContinuationsToDot(std::span<const Value> continuations) {
  std::string text =
      "digraph continuations {\n"
      "  node [shape=box, fontname=\"monospace\"];\n"
      "  done [shape=plaintext];\n";
  FrameDescriber describer;
  absl::flat_hash_map<const Frame*, std::string> nodes;
  absl::flat_hash_set<std::string> edges;
  for (size_t i = 0; i < continuations.size(); ++i) {
    std::string from = absl::StrCat("k", i + 1);
    absl::StrAppend(&text, "  ", from, " [shape=ellipse];\n");
    const auto link = [&](const std::string& to) {
      const std::string edge = absl::StrCat("  ", from, " -> ", to, ";\n");
      if (edges.insert(edge).second) text += edge;
      from = to;
    };
    for (FrameWalker walker = Walk({continuations[i]});
         !walker.done() && MayGrow(text); walker.Next()) {
      const auto [node, fresh] = nodes.try_emplace(
          walker.frame(), absl::StrCat("frame", nodes.size() + 1));
      if (fresh) {
        const std::string variables = FrameDescriber::Variables(walker.frame());
        absl::StrAppend(&text, "  ", node->second, " [label=\"",
                        DotString(describer.PendingWork(walker.frame())), "\\n",
                        DotString(describer.Place(walker.frame())),
                        variables.empty() ? "" : "\\n", DotString(variables),
                        "\"];\n");
      }
      link(node->second);
    }
    link("done");
  }
  return text + "}\n";
}

}  // namespace funclang
