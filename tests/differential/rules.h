// Makes random text from rules. A rule is text with these codes in it:
//
//   @N, or another capital   a piece of that type, by one of its rules
//   @n, or another letter    a variable of that type
//   {n                       a new variable, whose scope begins at the next ^
//   }                        ends the scopes that this rule began
//   $1 $2                    the rule's own variables

#ifndef TESTS_DIFFERENTIAL_RULES_H_
#define TESTS_DIFFERENTIAL_RULES_H_

#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace funclang::differential {

using Rules = std::span<const std::string_view>;

class RuleWriter {
 public:
  virtual ~RuleWriter() = default;

 protected:
  struct Variable {
    char type;
    std::string name;
  };

  // There must be a global of each type.
  RuleWriter(uint64_t seed, std::vector<Variable> globals)
      : scope(std::move(globals)), random_(seed) {}

  // At depth 0 it must give a rule that ends.
  virtual std::string_view RuleFor(char type, size_t depth) = 0;

  size_t Below(size_t limit) { return random_() % limit; }
  std::string_view Pick(Rules rules) { return rules[Below(rules.size())]; }
  void Expand(std::string_view rule, size_t depth);

  std::string text;
  std::vector<Variable> scope;

 private:
  void Code(char code, size_t depth);

  std::mt19937_64 random_;
  size_t names_ = 0;
};

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_RULES_H_
