// A session for tests that need a whole stage or more.

#ifndef TESTS_UNIT_FIXTURE_H_
#define TESTS_UNIT_FIXTURE_H_

#include <memory>
#include <string>
#include <string_view>

#include "gtest/gtest.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"

namespace funclang {

class SessionTest : public testing::Test {
 protected:
  static const Source* Text(std::string_view text,
                            const Language* language = &kFunclang) {
    return NewSource({.name = "test", .text = text, .language = language});
  }

  Value Evaluate(std::string_view text, const Language* language = &kFunclang) {
    Result<Value> value = session().Run(Text(text, language));
    EXPECT_TRUE(value.ok()) << Render(value.error());
    return value.ok() ? *value : Value();
  }

  // Or else the message of the error.
  std::string Show(Stage stage, std::string_view text,
                   const Language* language = &kFunclang) {
    Result<std::string> shown =
        ShowStage(session(), Text(text, language), stage);
    return shown.ok() ? *shown : shown.error().message;
  }

  Session& session() { return *session_; }

 private:
  std::unique_ptr<Session> session_ = std::make_unique<Session>(Settings());
};

}  // namespace funclang

#endif  // TESTS_UNIT_FIXTURE_H_
