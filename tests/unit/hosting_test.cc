// What a host's process may do to an interpreter, and must not suffer from it.

#include <gmpxx.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/interpreter.h"

namespace funclang {
namespace {

using absl::StatusCode;
using Handles = std::vector<Handle>;

constexpr size_t kMiB = 1 << 20;

bool Gives(Interpreter& interpreter, const char* text, const char* wanted) {
  const absl::StatusOr<Handle> result = interpreter.Evaluate(text);
  return result.ok() && result->ToString() == wanted;
}

// In a new process, where the heap is not yet set up.
void ExpectAlone(const std::function<bool()>& holds) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(std::exit(holds() ? 7 : 1), testing::ExitedWithCode(7), "");
}

TEST(Hosting, ExceptionsPassThroughAndLeaveItUsable) {
  Interpreter interpreter(
      {.output = [](std::string_view) { throw std::logic_error("output"); }});
  ASSERT_TRUE(
      interpreter
          .DefinePrimitive("fail", 0,
                           [](const Handles&) -> absl::StatusOr<Handle> {
                             throw std::runtime_error("primitive");
                           })
          .ok());
  EXPECT_THROW(
      interpreter
          .Evaluate("(define p (make-parameter 1)) "
                    "(parameterize ((p 2)) (guard (e (#t 0)) (+ 1 (fail))))")
          .IgnoreError(),
      std::runtime_error);
  EXPECT_TRUE(Gives(interpreter, "(p)", "1"));
  EXPECT_THROW(interpreter.Evaluate("(display 1)").IgnoreError(),
               std::logic_error);
  EXPECT_FALSE(interpreter.Evaluate("(raise 1)").ok());
}

TEST(HostingDeathTest, WhatTheHostAllocatesIsCollected) {
  ExpectAlone([] {
    Interpreter interpreter({.max_heap_bytes = 64 * kMiB});
    const std::string text(1024, 'x');
    for (int i = 0; i < 100'000; ++i) {
      if (!interpreter.Define("s", Handle::String(text)).ok()) return false;
    }
    for (int i = 0; i < 100'000; ++i) Handle::String(text);
    const std::string unclosed = "(" + std::string(3000, 'x');
    for (int i = 0; i < 20'000; ++i) {
      if (interpreter.Evaluate(unclosed).status().code() !=
          StatusCode::kInvalidArgument) {
        return false;
      }
    }
    return Gives(interpreter, "(string-length s)", "1024") &&
           gc::GetStatistics().peak_bytes < 32 * kMiB;
  });
}

TEST(HostingDeathTest, AHandleIsNotJudgedByTheLastInterpreter) {
  ExpectAlone([] {
    Interpreter small({.max_heap_bytes = 8 * kMiB});
    Interpreter large({.max_heap_bytes = 256 * kMiB});
    return Gives(small, "1", "1") &&
           large.Define("s", Handle::String(std::string(40 * kMiB, 'x')))
               .ok() &&
           Gives(large, "(string-length s)", "41943040");
  });
}

TEST(HostingDeathTest, FreePagesOfALargeInterpreterDoNotStopASmallOne) {
  ExpectAlone([] {
    Interpreter small({.max_heap_bytes = 32 * kMiB});
    if (Interpreter large; !Gives(large, "(length (iota 5e6))", "5000000")) {
      return false;
    }
    gc::WipeDeadStack();
    gc::Collect();
    return small.Evaluate("(define x 1) (car x)").status().code() ==
           StatusCode::kInvalidArgument;
  });
}

// AddressSanitizer needs more address space than any limit would leave it.
#if !__has_feature(address_sanitizer)
TEST(HostingDeathTest, ARefusalByTheSystemIsAStatus) {
  ExpectAlone([] {
    const std::string large(200 * kMiB, 'x');
    const rlimit limit = {300 * kMiB, 300 * kMiB};
    setrlimit(RLIMIT_DATA, &limit);
    Interpreter interpreter({.max_heap_bytes = 4096 * kMiB});
    for (const char* hoard : {"(let f () (+ 1 (f)))", "(make-vector 1e8)",
                              "(let f ((l 0)) (f (cons (make-vector 9000) l)))",
                              "(eval (cons '+ (iota 500000)))"}) {
      if (interpreter.Evaluate(hoard).status().code() !=
          StatusCode::kResourceExhausted) {
        return false;
      }
    }
    return interpreter.Define("s", Handle::String(large)).code() ==
               StatusCode::kResourceExhausted &&
           Gives(interpreter, "(length (iota 1000))", "1000");
  });
}
#endif

TEST(Hosting, AnExceptionPassesThroughHotCode) {
  Interpreter interpreter;
  int calls = 0;
  ASSERT_TRUE(
      interpreter
          .DefinePrimitive("count!", 0,
                           [&calls](const Handles&) -> absl::StatusOr<Handle> {
                             if (++calls == 100000) {
                               throw std::runtime_error("enough");
                             }
                             return Handle();
                           })
          .ok());
  EXPECT_THROW(interpreter.Evaluate("(do () (#f) (count!))").IgnoreError(),
               std::runtime_error);
  EXPECT_TRUE(Gives(interpreter, "(+ 1 2)", "3"));
}

TEST(Hosting, ASecondThreadGetsAStatus) {
  Interpreter first;
  const Handle list = *first.Evaluate("(list 1 car)");
  Handle made;
  std::thread([&] {
    Interpreter second;
    for (Interpreter* interpreter : {&first, &second}) {
      EXPECT_EQ(interpreter->Evaluate("(iota 1000000)").status().code(),
                StatusCode::kFailedPrecondition);
      EXPECT_EQ(interpreter->Define("x", list).code(),
                StatusCode::kFailedPrecondition);
    }
    EXPECT_EQ(list.ToString(), "(1 #<primitive car>)");
    for (int i = 0; i < 10'000; ++i) {
      made = Handle::String(std::string(1024, 'x'));
    }
  }).join();
  ASSERT_TRUE(first.Define("s", made).ok());
  EXPECT_TRUE(Gives(first, "(iota 1000000) (string-length s)", "1024"));
}

TEST(Hosting, TheTimeLimitIsForEachCall) {
  Interpreter inner;
  Interpreter limited({.time_limit = std::chrono::milliseconds(200)});
  ASSERT_TRUE(limited
                  .DefinePrimitive("inner", 0,
                                   [&](const Handles&) {
                                     return inner.Evaluate("(do () (#f))");
                                   })
                  .ok());
  for (const char* endless :
       {"(do () (#f))", "(do () (#f) (guard (e (#t 0)) (inner)))"}) {
    EXPECT_EQ(limited.Evaluate(endless).status().code(),
              StatusCode::kDeadlineExceeded);
  }
  EXPECT_TRUE(Gives(inner, "(+ 1 2)", "3"));
  Interpreter patient({.time_limit = std::chrono::hours::max()});
  EXPECT_TRUE(Gives(patient, "(length (iota 100000))", "100000"));
}

bool RunsOutOfTime(Interpreter& interpreter, const char* text) {
  return interpreter.Evaluate(text).status().code() ==
         StatusCode::kDeadlineExceeded;
}

bool EndsWell(pid_t child) {
  int status = 1;
  return waitpid(child, &status, 0) == child && status == 0;
}

TEST(HostingDeathTest, TheTimeLimitHoldsAfterAFork) {
  ExpectAlone([] {
    auto limited = std::make_unique<Interpreter>(
        Interpreter::Options{.time_limit = std::chrono::milliseconds(100)});
    if (!RunsOutOfTime(*limited, "(do () (#f))")) return false;
    const pid_t child = fork();
    if (child == 0) {
      const bool stopped = RunsOutOfTime(*limited, "(do () (#f))");
      limited.reset();
      _exit(stopped ? 0 : 1);
    }
    return EndsWell(child) && RunsOutOfTime(*limited, "(do () (#f))");
  });
}

TEST(HostingDeathTest, TheTimeLimitHoldsAfterAPrimitiveForks) {
  ExpectAlone([] {
    Interpreter limited({.time_limit = std::chrono::milliseconds(100)});
    pid_t child = -1;
    const absl::Status defined = limited.DefinePrimitive(
        "fork", 0, [&child](const Handles&) -> absl::StatusOr<Handle> {
          child = fork();
          return Handle();
        });
    bool stopped = defined.ok();
    // On a slow machine the time may be up before the fork.
    while (stopped && child < 0) {
      stopped = RunsOutOfTime(limited, "(fork) (do () (#f))");
    }
    if (child == 0) _exit(stopped ? 0 : 1);
    return stopped && EndsWell(child);
  });
}

size_t ThreadCount() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"),
                       {});
}

TEST(HostingDeathTest, ArithmeticThatRanOutOfTimeDoesNotPileUp) {
  ExpectAlone([] {
    Interpreter limited({.max_heap_bytes = 4096 * kMiB,
                         .time_limit = std::chrono::milliseconds(20)});
    const std::string file = testing::TempDir() + "/power.scm";
    std::ofstream(file) << "(import (scheme base))\n"
                           "(let again () (expt 7 500000000) (again))";
    const std::string program = "(require \"" + file + "\")";
    for (int i = 0; i < 16; ++i) {
      // Ours, the watchdog's, one that was left, and one that is just ending.
      if (!RunsOutOfTime(limited, program.c_str()) || ThreadCount() > 4) {
        return false;
      }
    }
    while (ThreadCount() > 2) std::this_thread::yield();
    return true;
  });
}

size_t hosts_blocks = 0;

TEST(HostingDeathTest, GmpStillServesTheHostInItsOwnWay) {
  ExpectAlone([] {
    mp_set_memory_functions(
        [](size_t bytes) { return ++hosts_blocks, std::malloc(bytes); },
        nullptr, [](void* block, size_t) { --hosts_blocks, std::free(block); });
    Interpreter interpreter;
    const std::string file = testing::TempDir() + "/large.scm";
    std::ofstream(file) << "(import (scheme base))\n"
                           "(define digit (modulo (expt 7 2000001) 10))";
    auto own = std::make_unique<mpz_class>("12345678901234567890123");
    const bool works =
        Gives(interpreter, ("(require \"" + file + "\") digit").c_str(), "7") &&
        hosts_blocks == 1;
    *own *= *own;
    const bool squared =
        own->get_str() == "152415787532388367504942236884722755800955129";
    own.reset();
    return works && squared && hosts_blocks == 0;
  });
}

volatile std::sig_atomic_t signals_seen = 0;

TEST(HostingDeathTest, SignalsAndVariablesStayTheHosts) {
  ExpectAlone([] {
    for (const int signal : {SIGXCPU, SIGPWR}) {
      std::signal(signal, [](int) { signals_seen = signals_seen + 1; });
    }
    setenv("GC_DONT_GC", "1", /*replace=*/1);
    Interpreter interpreter({.max_heap_bytes = 16 * kMiB});
    const bool collects = Gives(
        interpreter, "(do ((i 0 (+ i 1))) ((= i 99) i) (iota 100000))", "99");
    std::raise(SIGXCPU);
    std::raise(SIGPWR);
    return collects && signals_seen == 2 &&
           std::getenv("GC_DONT_GC") != nullptr;
  });
}

bool HasHugePageAdvice(const void* address) {
  const auto wanted = reinterpret_cast<uintptr_t>(address);
  std::ifstream mappings("/proc/self/smaps");
  bool inside = false;
  for (std::string line; std::getline(mappings, line);) {
    char* rest = nullptr;
    const uintptr_t start = std::strtoull(line.c_str(), &rest, 16);
    if (*rest == '-') {
      inside = start <= wanted && wanted < std::strtoull(rest + 1, nullptr, 16);
    } else if (inside && line.starts_with("VmFlags:")) {
      return line.find(" hg") != std::string::npos;
    }
  }
  return false;
}

TEST(HostingDeathTest, HugePagesAreAdvisedForTheHeapAlone) {
  ExpectAlone([] {
    Interpreter interpreter;
    std::vector<void*> own;
    for (const char* growing :
         {"(define a (iota 1e6))", "(define b (iota 4e6))",
          "(define c (iota 9e6))"}) {
      own.push_back(mmap(nullptr, 4 * kMiB, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
      if (!interpreter.Evaluate(growing).ok()) return false;
    }
    const bool supported =
        access("/sys/kernel/mm/transparent_hugepage", F_OK) == 0;
    return std::ranges::none_of(own, HasHugePageAdvice) &&
           HasHugePageAdvice(gc::AllocateUntraced(512 * kMiB)) == supported;
  });
}

}  // namespace
}  // namespace funclang
