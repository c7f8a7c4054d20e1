#include "tools/command/flags.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <span>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "interp/text/decoder.h"
#include "interp/text/number_text.h"
#include "tools/command/failure.h"

namespace funclang {
namespace {

constexpr uint64_t kMebibyte = uint64_t{1} << 20;

constexpr const char* kUsage =
    R"(Funclang, on a machine where recursion is bounded by memory alone.

Usage:
  funclang [OPTION...] FILE [ARG...]   run a file
  funclang [OPTION...] -e TEXT         run the text
  funclang [OPTION...]                 the REPL, or run what is piped in
  funclang --check=SHEET FILE...       check homework against a transcript

Loading:
  -l FILE               require it first (repeatable)
  -i                    enter the REPL afterwards
  --prelude=FILE        use this prelude instead
  --no-prelude          use none
  --path=DIR            also look here for files (repeatable)

Language:
  --lang=NAME           funclang, scheme, flang, afun, v4, v5 or v6
  --scope=RULE          static (the default) or dynamic
  --classic             print values as the textbook interpreter does
  --exact               whole numbers of any size, and fractions
  --lenient             anything but #f is true, and if may lack its else

Limits:
  --max-heap=SIZE       such as 64M or 2G (default: half the memory, up to 4G,
                        or 2G on Node)
  --timeout=SECONDS     stop after this long
  --max-output=SIZE     stop after printing this much
  --no-files            refuse all files, and hide the environment
  --allow-write         let Scheme write and delete files
  --no-native           interpret everything, and make no machine code

Checking (each test has 10 seconds, 1G of heap and 1M of output, unless told):
  --check=SHEET         each "$ entry" of the sheet must print what follows it
  --format=NAME         text (the default), tap, gradescope or csv

Seeing:
  --explore=PAGE        also write a web page that steps through the run
  --max-steps=COUNT     record at most this many (default: 100000)
  --emit=STAGE          print expanded, cps, cps-brief, code, hot or native
  --trace[=NAME,...]    print calls, returns and control, or only those named
  --stats               print time, compiling, collections and peak heap
  -h, --help            print this
  --version             print the version

Exit status: 0; 1 for an error in the program or a failed check; 2 for a wrong
command line or an unreadable file; 3 for a limit; 130 for Ctrl-C.
)";

// Zero if it is not one.
uint64_t ParseSize(const std::string& given) {
  std::string text = absl::AsciiStrToUpper(given);
  if (text.ends_with("IB")) text.resize(text.size() - 2);
  if (text.ends_with('B')) text.pop_back();
  const size_t unit =
      text.empty() ? 0 : std::string_view("KMGT").find(text.back()) + 1;
  if (unit > 0) text.pop_back();
  const double bytes =
      std::ldexp(ParseNumber(text).value_or(0), 10 * static_cast<int>(unit));
  return bytes > 0 && bytes <= 0x1p47 ? static_cast<uint64_t>(bytes) : 0;
}

void SetMaxHeap(Flags& flags, const std::string& given) {
  flags.settings.max_heap = ParseSize(given);
  if (flags.settings.max_heap < kMebibyte) {
    throw CLI::ValidationError(
        "--max-heap",
        "expected a size of 1M or more, such as 64M or 8G, got " + given);
  }
}

void SetMaxOutput(Flags& flags, const std::string& given) {
  flags.settings.max_output = ParseSize(given);
  if (flags.settings.max_output == 0) {
    throw CLI::ValidationError(
        "--max-output", "expected a size, such as 4000 or 1M, got " + given);
  }
}

void SetFormat(Flags& flags, const std::string& given) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"text", "tap", "gradescope", "csv"});
  const auto found = std::ranges::find(kNames, given);
  if (found == kNames.end()) {
    throw CLI::ValidationError(
        "--format", "expected text, tap, gradescope or csv, got " + given);
  }
  flags.format = static_cast<Format>(found - kNames.begin());
}

void SetTimeout(Flags& flags, const std::string& given) {
  flags.timeout = ParseNumber(given).value_or(0);
  if (flags.timeout <= 0) {
    throw CLI::ValidationError(
        "--timeout", "expected a number of seconds above 0, got " + given);
  }
}

void SetMostSteps(Flags& flags, const std::string& given) {
  const double count = ParseNumber(given).value_or(0);
  if (count < 1 || count > 1e7 || count != std::floor(count)) {
    throw CLI::ValidationError(
        "--max-steps",
        "expected a whole number from 1 to 10000000, got " + given);
  }
  flags.most_steps = static_cast<size_t>(count);
}

void SetLanguage(Flags& flags, const std::string& given) {
  flags.language = LanguageNamed(given);
  flags.language_is_named = true;
  if (flags.language == nullptr) {
    throw CLI::ValidationError(
        "--lang", "expected " + ListLanguages() + ", got " + given);
  }
}

void SetScope(Flags& flags, const std::string& given) {
  flags.settings.dynamic_scope = given == "dynamic";
  if (given != "dynamic" && given != "static") {
    throw CLI::ValidationError("--scope",
                               "expected static or dynamic, got " + given);
  }
}

void SetStage(Flags& flags, const std::string& given) {
  if (given == "expanded") flags.emit = Stage::kExpanded;
  if (given == "cps") flags.emit = Stage::kCps;
  if (given == "cps-brief") flags.emit = Stage::kBriefCps;
  if (given == "code") flags.emit = Stage::kCode;
  if (given == "hot") flags.emit = Stage::kHotCode;
  if (given == "native") flags.emit = Stage::kNative;
  if (!flags.emit) {
    throw CLI::ValidationError(
        "--emit",
        "expected expanded, cps, cps-brief, code, hot or native, got " + given);
  }
}

// `given` has what followed the = of each --trace, or else "true".
void SetTrace(Settings& settings, const std::vector<std::string>& given) {
  for (const std::string& value : given) {
    const std::string word = absl::AsciiStrToLower(value);
    const auto is_one_of = [&word](std::initializer_list<const char*> words) {
      return std::ranges::find(words, word) != words.end();
    };
    // Like any other flag, it can also be turned on and off by these words.
    settings.trace = !is_one_of({"false", "off", "no", "disable", "0"});
    if (!settings.trace || is_one_of({"true", "on", "yes", "enable", "1"})) {
      continue;
    }
    for (const auto name : absl::StrSplit(value, ',', absl::SkipEmpty())) {
      settings.traced_names.emplace_back(name);
    }
  }
}

void Declare(CLI::App& app, Flags& flags) {
  const auto option = [&](const char* name, auto set) {
    return app
        .add_option_function<std::string>(
            name,
            [&flags, set](const std::string& given) { set(flags, given); })
        ->take_last();
  };
  option("-e", [](Flags& to, const std::string& text) {
    to.text = text;
  })->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  option("--prelude", [](Flags& to, const std::string& file) {
    to.settings.prelude = file;
  })->excludes(app.add_flag("--no-prelude"));
  option("--max-heap", SetMaxHeap);
  option("--max-output", SetMaxOutput);
  option("--timeout", SetTimeout);
  option("--lang", SetLanguage);
  option("--scope", SetScope);
  option("--max-steps", SetMostSteps);
  option("--explore",
         [](Flags& to, const std::string& page) { to.explore = page; })
      ->excludes(option("--emit", SetStage))
      ->excludes(app.add_flag("--trace"));
  app.add_option("-l", flags.settings.preloads)->allow_extra_args(false);
  app.add_option("--path", flags.settings.path)->allow_extra_args(false);
  app.add_flag("-i", flags.enter_repl);
  app.add_flag("--classic", flags.settings.classic);
  app.add_flag("--lenient", flags.settings.lenient);
  app.add_flag("--exact", flags.settings.exact);
  app.add_flag("--allow-write", flags.settings.allow_write);
  app.add_flag("--stats", flags.stats);
  app.add_flag("--no-files");
  app.add_flag("--no-native");
  app.set_version_flag("--version", "");
  CLI::Option* check = option(
      "--check", [](Flags& to, const std::string& sheet) { to.sheet = sheet; });
  option("--format", SetFormat)->needs(check);
  for (const char* name : {"-e", "-i", "--explore", "--emit", "--trace",
                           "--stats", "--allow-write"}) {
    check->excludes(name);
  }
}

// Gives the names of the options before the first operand, or of all of them.
// It refuses --path= and its like, since the parser would take the next word as
// the value.
std::vector<std::string> ScanOptions(const CLI::App& app,
                                     std::span<char*> words,
                                     bool past_operands) {
  std::vector<std::string> names;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string word = words[i];
    if (word == "--" || (!word.starts_with('-') && !past_operands)) break;
    const size_t equals = word.starts_with("--") ? word.find('=') : word.npos;
    const std::string& name = names.emplace_back(word.substr(0, equals));
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option == nullptr || option->get_items_expected_max() == 0) continue;
    if (equals == word.size() - 1) {
      throw CLI::ValidationError(name, "expected a value after the =");
    }
    if (name == word) ++i;
  }
  return names;
}

void Parse(CLI::App& app, int argc, char** argv) {
  const std::span words(argv, argc);
  if (std::ranges::count(ScanOptions(app, words, /*past_operands=*/false),
                         "--check") > 0) {
    ScanOptions(app, words, /*past_operands=*/true);
    app.allow_extras();
  } else {
    app.prefix_command();  // All that follows the file is for the program.
  }
  app.parse(argc, argv);
}

void TakeSubmissions(const std::vector<std::string>& operands, Flags& flags) {
  bool options_are_over = false;
  for (const std::string& word : operands) {
    if (options_are_over || !word.starts_with('-')) {
      flags.submissions.push_back(word);
    } else if (word != "--") {
      throw CLI::ValidationError("unknown option " + word);
    }
    options_are_over = options_are_over || word == "--";
  }
  if (flags.submissions.empty()) {
    throw CLI::ValidationError("--check",
                               "expected a file to check, after the sheet");
  }
  flags.file = flags.submissions[0];
  flags.settings.command_line = {"funclang"};
  if (flags.timeout == 0) flags.timeout = 10;
  if (flags.settings.max_heap == 0) flags.settings.max_heap = 1024 * kMebibyte;
  if (flags.settings.max_output == UINT64_MAX) {
    flags.settings.max_output = kMebibyte;
  }
}

void TakeOperands(std::vector<std::string> operands, Flags& flags) {
  if (!operands.empty() && operands[0] == "--") {
    operands.erase(operands.begin());
  } else if (!operands.empty() && operands[0].starts_with('-')) {
    throw CLI::ValidationError("unknown option " + operands[0]);
  }
  if (flags.text || operands.empty()) {
    operands.insert(operands.begin(), "funclang");
  } else {
    flags.file = operands[0];
  }
  for (const std::string& word : operands) {
    flags.settings.command_line.push_back(Decode(word));
  }
}

void TakeOptionsAndOperands(int argc, char** argv, Flags& flags) {
  CLI::App app;
  Declare(app, flags);
  Parse(app, argc, argv);
  flags.sheet ? TakeSubmissions(app.remaining(), flags)
              : TakeOperands(app.remaining(), flags);
  flags.settings.default_prelude =
      app.count("--no-prelude") == 0 && !flags.settings.prelude;
  SetTrace(flags.settings, app.get_option("--trace")->results());
  flags.settings.allow_files = app.count("--no-files") == 0;
  flags.settings.native = app.count("--no-native") == 0;
}

}  // namespace

std::variant<std::unique_ptr<Flags>, int> ParseFlags(int argc, char** argv) {
  auto parsed = std::make_unique<Flags>();
  Flags& flags = *parsed;
  try {
    if (argc > 1 && argv[1][0] != '-') {
      // There are no options, and on Node the parser is slow to build.
      TakeOperands({argv + 1, argv + argc}, flags);
    } else {
      TakeOptionsAndOperands(argc, argv, flags);
    }
  } catch (const CLI::CallForHelp&) {
    std::fputs(kUsage, stdout);
    return 0;
  } catch (const CLI::CallForVersion&) {
    std::printf("funclang %s\n", kVersion);
    return 0;
  } catch (const CLI::ParseError& error) {
    return ReportFailure({.fault = Fault::kUnreadable,
                          .message = error.what(),
                          .hint = "funclang --help lists the options"});
  }
  if (flags.language == nullptr) {
    flags.language = LanguageOfFile(flags.file.value_or(""));
  }
  return parsed;
}

}  // namespace funclang
