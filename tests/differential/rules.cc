#include "tests/differential/rules.h"

#include <cctype>

namespace funclang::differential {

void RuleWriter::Code(char code, size_t depth) {
  if (std::isupper(code) != 0) return Expand(RuleFor(code, depth), depth);
  while (true) {
    const Variable& variable = scope[Below(scope.size())];
    if (variable.type != code) continue;
    text += variable.name;
    return;
  }
}

void RuleWriter::Expand(std::string_view rule, size_t depth) {
  const size_t outside = scope.size();
  std::vector<Variable> own;
  for (size_t i = 0; i < rule.size(); ++i) {
    if (rule[i] == '@') {
      Code(rule[++i], depth == 0 ? 0 : depth - 1);
    } else if (rule[i] == '{') {
      own.push_back({rule[++i], "v" + std::to_string(names_++)});
      text += own.back().name;
    } else if (rule[i] == '^') {
      scope.insert(scope.end(), own.begin(), own.end());
    } else if (rule[i] == '}') {
      scope.resize(outside);
    } else if (rule[i] == '$') {
      text += own[rule[++i] - '1'].name;
    } else {
      text += rule[i];
    }
  }
  scope.resize(outside);
}

}  // namespace funclang::differential
