// The machine must agree with the reference evaluator on random programs.
// FUNCLANG_PROGRAMS and FUNCLANG_SEED choose how many, and which.
// FUNCLANG_HOT_PROGRAMS says how many of the richer ones, if not a fifth of
// that.

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"
#include "tests/differential/each_program.h"
#include "tests/differential/hot_generator.h"

namespace funclang::differential {
namespace {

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

struct Mode {
  const char* name;
  bool optimize = true;
  Tiering tiering = Tiering::kWhenHot;
  bool native = true;
};

constexpr Mode kAsBuilt = {"as built"};
constexpr std::array kHotModes = {
    kAsBuilt,
    Mode{.name = "native at once", .tiering = Tiering::kAtOnce},
    Mode{.name = "hot at once", .tiering = Tiering::kAtOnce, .native = false},
    Mode{.name = "changing at random", .tiering = Tiering::kAtRandom},
};

std::unique_ptr<Session> NewSession(const Mode& mode, std::string& transcript) {
  return std::make_unique<Session>(Settings{
      .optimize = mode.optimize,
      .tiering = mode.tiering,
      .native = mode.native,
      .max_heap = size_t{256} << 20,
      .output = [&transcript](std::string_view text) { transcript += text; }});
}

// Without `show_units`, a form whose value is unit leaves no line.
std::string RunMachine(const std::string& program, const Mode& mode,
                       bool show_units = true) {
  std::string transcript;
  const auto session = NewSession(mode, transcript);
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

TEST(Differential, MachineAgreesInEveryMode) {
  ForEachProgram(
      Setting("FUNCLANG_PROGRAMS", 2000), /*core_only=*/false,
      [](const std::string& program, const std::string& expected) {
        EXPECT_EQ(RunMachine(program, {.optimize = false}), expected);
        for (const Mode& mode : kHotModes) {
          EXPECT_EQ(RunMachine(program, mode), expected) << mode.name;
        }
      });
}

// All that a person would see, with each error's whole report.
std::string Watch(const std::string& program, const Language* language,
                  const Mode& mode) {
  std::string transcript;
  const auto session = NewSession(mode, transcript);
  const gc::Limit limit(session->settings().max_heap);
  Result<Forms> forms = session->Read(
      NewSource({.name = "random", .text = program, .language = language}));
  EXPECT_TRUE(forms.ok()) << Render(forms.error());
  for (Form* form : forms.ok() ? *forms : Forms()) {
    Result<Value> value = session->Run(form);
    transcript += value.ok() ? ToText(*value, StyleOf(*language)) + "\n"
                             : Render(value.error());
  }
  return transcript;
}

TEST(Differential, HotCodeLooksJustLikeColdCode) {
  gc::Initialize();
  const uint64_t first = Setting("FUNCLANG_SEED", 1) << 32;
  const uint64_t count =
      Setting("FUNCLANG_HOT_PROGRAMS", Setting("FUNCLANG_PROGRAMS", 2000) / 5);
  uint64_t without_error = 0;
  for (uint64_t seed = first; seed < first + count && !HasFailure(); ++seed) {
    const bool in_scheme = seed % 2 == 0;
    const Language* language = in_scheme ? &kScheme : &kFunclang;
    const std::string program = RandomHotProgram(seed, in_scheme);
    SCOPED_TRACE(program);
    const std::string expected =
        Watch(program, language, {.tiering = Tiering::kNever});
    if (expected.find("error: ") == std::string::npos) ++without_error;
    for (const Mode& mode : kHotModes) {
      EXPECT_EQ(Watch(program, language, mode), expected)
          << mode.name << ", " << language->name;
    }
  }
  // Or the programs would not be getting far enough to test anything.
  EXPECT_GT(without_error, count / 3);
}

void CheckEmittedCps(const std::string& program, const std::string& expected) {
  ASSERT_EQ(RunMachine(program, kAsBuilt), expected);
  // After an error, the forms that follow would find its marks still there.
  if (expected.find("!!") != std::string::npos) return;
  std::string ignored;
  Result<std::string> cps =
      ShowStage(*NewSession(kAsBuilt, ignored),
                NewSource({.name = "random", .text = program}), Stage::kCps);
  ASSERT_TRUE(cps.ok());
  const auto output = [](const std::string& text) {
    return RunMachine(text, kAsBuilt, /*show_units=*/false);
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
