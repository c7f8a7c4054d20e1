// The machine must agree with the reference evaluator on random programs.
// FUNCLANG_PROGRAMS and FUNCLANG_SEED choose how many, and which.

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"
#include "interp/syntax/reader.h"
#include "tests/differential/generator.h"
#include "tests/differential/reference.h"

namespace funclang::differential {
namespace {

uint64_t Setting(const char* name, uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtoull(text, nullptr, 10) : otherwise;
}

std::string KindOfError(const std::string& message) {
  return "error " + message.substr(0, message.find(':'));
}

std::string Show(Value value) {
  if (value.is_pair()) {
    return "(" + Show(value.pair()->car) + " . " + Show(value.pair()->cdr) +
           ")";
  }
  if (value.Is<Error>()) {
    return KindOfError(ToText(value.As<Error>()->message, {.display = true}));
  }
  return value.is_procedure() ? "function" : ToText(value);
}

std::string ShowUncaught(const std::string& message) {
  constexpr std::string_view kRaise = "Uncaught raise of ";
  if (!message.starts_with(kRaise)) return KindOfError(message);
  return message.substr(kRaise.size());
}

std::unique_ptr<Session> NewSession(bool optimize, std::string& transcript) {
  return std::make_unique<Session>(Settings{
      .optimize = optimize,
      .max_heap = size_t{256} << 20,
      .output = [&transcript](std::string_view text) { transcript += text; }});
}

// Without `show_units`, a form whose value is unit leaves no line.
std::string RunMachine(const std::string& program, bool optimize,
                       bool show_units = true) {
  std::string transcript;
  const auto session = NewSession(optimize, transcript);
  const gc::Limit limit(session->settings().max_heap);
  Result<Forms> forms =
      session->Read(NewSource({.name = "random", .text = program}));
  if (!forms.ok()) return Render(forms.error());
  for (Form* form : *forms) {
    Result<Value> value = session->Run(form);
    if (!value.ok()) {
      transcript += "!! " + ShowUncaught(value.error().message) + "\n";
    } else if (show_units || *value != Value::Unit()) {
      transcript += "=> " + Show(*value) + "\n";
    }
  }
  return transcript;
}

// Calls `check` on programs that end, with the reference's transcript.
void ForEachProgram(uint64_t count, bool core_only, auto check) {
  gc::Initialize();
  for (uint64_t seed = Setting("FUNCLANG_SEED", 1) << 32;
       count > 0 && !testing::Test::HasFailure(); ++seed) {
    const std::string program = RandomProgram(seed, core_only);
    const Source* source = NewSource({.name = "random", .text = program});
    Result<SyntaxList> forms = ReadForms(WholeOf(source));
    ASSERT_TRUE(forms.ok()) << program;
    const std::optional<std::string> expected = RunReference(*forms);
    if (!expected) continue;
    SCOPED_TRACE(program);
    check(program, *expected);
    --count;
  }
}

TEST(Differential, MachineAgreesWithOptimizerOnAndOff) {
  ForEachProgram(Setting("FUNCLANG_PROGRAMS", 2000), /*core_only=*/false,
                 [](const std::string& program, const std::string& expected) {
                   EXPECT_EQ(RunMachine(program, /*optimize=*/true), expected);
                   EXPECT_EQ(RunMachine(program, /*optimize=*/false), expected);
                 });
}

void CheckEmittedCps(const std::string& program, const std::string& expected) {
  ASSERT_EQ(RunMachine(program, /*optimize=*/true), expected);
  // After an error, the forms that follow would find its marks still there.
  if (expected.find("!!") != std::string::npos) return;
  std::string ignored;
  Result<std::string> cps =
      ShowStage(*NewSession(/*optimize=*/true, ignored),
                NewSource({.name = "random", .text = program}), Stage::kCps);
  ASSERT_TRUE(cps.ok());
  const auto output = [](const std::string& text) {
    return RunMachine(text, /*optimize=*/true, /*show_units=*/false);
  };
  EXPECT_EQ(output(*cps), output(program)) << *cps;
}

TEST(Differential, EmittedCpsRunsToTheSameAnswers) {
  for (const bool core_only : {true, false}) {
    ForEachProgram(Setting("FUNCLANG_PROGRAMS", 2000) / 4, core_only,
                   CheckEmittedCps);
  }
}

}  // namespace
}  // namespace funclang::differential
