#include "interp/record/object_graph.h"

#include <algorithm>
#include <span>
#include <utility>

#include "interp/core/tree.h"
#include "interp/inspect/shorten.h"
#include "interp/inspect/variables.h"
#include "interp/runtime/cycles.h"
#include "interp/runtime/global.h"
#include "interp/runtime/table.h"

namespace funclang {
namespace {

using Shape = Recording::Shape;

// A drawing has no room for more.
constexpr size_t kMostNearOneValue = 32;
constexpr size_t kMostFields = 10;
constexpr size_t kLongestField = 18;
constexpr size_t kLongestLabel = 28;

const void* AddressOf(Value object) {
  if (object.is_pair()) return object.pair();
  if (object.is_closure()) return object.closure();
  return object.object();
}

// A reference of std/ref's, which holds its number and a box.
bool IsLocation(Value value) {
  return value.Is<Record>() && value.As<Record>()->type->text().ends_with(':');
}

std::optional<Shape> ShapeOf(Value value) {
  if (value.is_pair()) return Shape::kPair;
  if (HasCaptured(value)) return Shape::kClosure;
  if (value.Is<Vector>()) return Shape::kVector;
  if (value.Is<Box>() || IsLocation(value)) return Shape::kBox;
  if (value.Is<Instance>()) return Shape::kRecord;
  if (value.Is<String>() || value.Is<Bytevector>() || value.Is<Table>() ||
      value.Is<Deferred>()) {
    return Shape::kText;
  }
  return std::nullopt;
}

}  // namespace

ObjectGraph::Parts ObjectGraph::PartsOf(Value object, Shape shape) {
  Parts parts;
  if (shape == Shape::kPair) {
    parts.shown = {{nullptr, object.pair()->car},
                   {nullptr, object.pair()->cdr}};
  } else if (shape == Shape::kClosure) {
    const Value* held = object.closure()->captured();
    for (const core::Variable* variable :
         object.closure()->function->lambda->captured) {
      if (variable->written) {
        parts.shown.push_back({variable->name, *held, variable->boxed});
      }
      ++held;
    }
    parts.left_out = std::max(parts.shown.size(), kMostFields) - kMostFields;
    parts.shown.resize(parts.shown.size() - parts.left_out);
  } else if (IsLocation(object)) {
    parts.shown = {{nullptr, object.As<Record>()->contents.pair()->cdr,
                    /*is_variable=*/true}};
  } else {
    const std::span<const Value> contents = ContentsOf(object);
    parts.left_out = std::max(contents.size(), kMostFields) - kMostFields;
    Value names = shape == Shape::kRecord
                      ? object.As<Instance>()->type->field_names
                      : Value::Nil();
    for (const Value item : contents.first(contents.size() - parts.left_out)) {
      parts.shown.push_back({nullptr, item});
      if (!names.is_pair()) continue;
      parts.shown.back().name = names.pair()->car.As<Symbol>();
      names = names.pair()->cdr;
    }
  }
  for (Part& part : parts.shown) part.value = Settled(part.value);
  return parts;
}

ObjectGraph::Known* ObjectGraph::Meet(const Part& part) {
  const std::optional<Shape> shape =
      part.is_variable ? Shape::kVariable : ShapeOf(part.value);
  if (!shape) return nullptr;
  const auto [entry, fresh] =
      known_.try_emplace(AddressOf(part.value), Known{object_count_, *shape});
  if (fresh) ++object_count_;
  return &entry->second;
}

std::string ObjectGraph::LabelOf(Value object, Shape shape) {
  switch (shape) {
    case Shape::kPair:
    case Shape::kVariable:
      return "";
    case Shape::kVector:
      return "vector";
    case Shape::kBox:
      return IsLocation(object) ? phrases_.Show(object) : "box";
    case Shape::kRecord:
      return object.As<Instance>()->type->name->name();
    case Shape::kClosure:
      return Shorten(phrases_.Show(object), kLongestLabel);
    case Shape::kText:
      return ValueInBrief(object, &phrases_, kLongestField);
  }
}

void ObjectGraph::AddVersion(Value object, const Parts& parts) {
  const size_t first = recording_.fields.size();
  for (const Part& part : parts.shown) {
    const Known* held = Meet(part);
    recording_.fields.push_back(
        {part.name != nullptr ? texts_.Add(part.name->name()) : 0,
         held != nullptr
             ? Recording::Datum{.object = held->number}
             : Recording::Datum{.text = texts_.Add(ValueInBrief(
                                    part.value, &phrases_, kLongestField))}});
  }
  Known& known = known_.at(AddressOf(object));
  known.changed = false;
  known.version = static_cast<int32_t>(recording_.versions.size());
  recording_.versions.push_back({step_, known.number, known.shape,
                                 texts_.Add(LabelOf(object, known.shape)),
                                 static_cast<uint32_t>(first),
                                 static_cast<uint32_t>(parts.shown.size()),
                                 static_cast<uint32_t>(parts.left_out)});
}

// Breadth first, so that what is left out is what is furthest away.
void ObjectGraph::Explore(Value root) {
  std::vector<Value> near = {root};
  size_t room = kMostNearOneValue;
  for (size_t i = 0; i < near.size(); ++i) {
    const Known known = known_.at(AddressOf(near[i]));
    // These are drawn inside whatever holds them.
    if (known.shape != Shape::kVariable && known.shape != Shape::kText) {
      if (room == 0) continue;
      --room;
    }
    const Parts parts = PartsOf(near[i], known.shape);
    if (known.version == Recording::kNone || known.changed) {
      AddVersion(near[i], parts);
    }
    for (const Part& part : parts.shown) {
      if (Meet(part) != nullptr && std::ranges::count(near, part.value) == 0) {
        near.push_back(part.value);
      }
    }
  }
}

Recording::Datum ObjectGraph::Add(Value value) {
  value = Settled(value);
  Recording::Datum datum = {.text = texts_.Add(phrases_.Show(value))};
  Known* known = Meet({nullptr, value});
  if (known == nullptr) return datum;
  datum.object = known->number;
  if (std::exchange(known->explored_in, era_) != era_) Explore(value);
  return datum;
}

void ObjectGraph::NoteChange(Value object) {
  if (!std::exchange(era_is_new_, true)) ++era_;
  if (!object.is_pair() && !object.is_object()) return;
  const auto found = known_.find(AddressOf(object));
  if (found != known_.end() && found->second.version != Recording::kNone &&
      !std::exchange(found->second.changed, true)) {
    changed_.push_back(object);
  }
}

void ObjectGraph::ForgetAll() {
  NoteChange({});
  known_.clear();
  changed_ = gc::Vector<Value>();
}

void ObjectGraph::CatchUp(Recording::StepIndex step) {
  step_ = step;
  era_is_new_ = false;
  for (const Value object : std::exchange(changed_, {})) Explore(object);
}

void ObjectGraph::AfterMarking() {
  absl::erase_if(known_,
                 [](const auto& entry) { return !Survives(entry.first); });
}

}  // namespace funclang
