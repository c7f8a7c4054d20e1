#include "tools/command/flags.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <span>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "interp/text/decoder.h"
#include "interp/text/number_text.h"
#include "tools/command/terminal.h"

namespace funclang {
namespace {

constexpr const char* kUsage =
    R"(Funclang, on a machine where recursion is bounded by memory alone.

Usage:
  funclang [OPTION...] FILE [ARG...]   run a file
  funclang [OPTION...] -e TEXT         run the text
  funclang [OPTION...]                 the REPL, or run what is piped in

Loading:
  -l FILE               require it first (repeatable)
  -i                    enter the REPL afterwards
  --prelude=FILE        use this prelude instead
  --no-prelude          use none
  --path=DIR            also look here for files (repeatable)

Language:
  --lang=NAME           funclang, scheme, flang, afun or v4 (default: by the file)
  --scope=RULE          static (the default) or dynamic
  --classic             print values as the textbook interpreter does
  --exact               whole numbers of any size, and fractions
  --lenient             anything but #f is true, and if may lack its else

Limits:
  --max-heap=SIZE       such as 64M or 8G (default: half the memory, up to 4G)
  --timeout=SECONDS     stop after this long
  --no-files            refuse all files, and hide the environment
  --allow-write         let Scheme write and delete files
  --no-native           interpret everything, and make no machine code

Seeing:
  --explore=PAGE        also write a web page that steps through the run
  --max-steps=COUNT     record at most this many (default: 100000)
  --emit=STAGE          print expanded, cps, cps-brief, code, hot or native
  --trace[=NAME,...]    print calls, returns and control, or only those named
  --stats               print time, compiling, collections and peak heap
  -h, --help            print this
  --version             print the version

Exit status: 0; 1 for an error in the program; 2 for a wrong command line or an
unreadable file; 3 for a limit; 130 for Ctrl-C.
)";

void SetMaxHeap(Flags& flags, const std::string& given) {
  std::string text = absl::AsciiStrToUpper(given);
  if (text.ends_with("IB")) text.resize(text.size() - 2);
  if (text.ends_with('B')) text.pop_back();
  const size_t unit =
      text.empty() ? 0 : std::string_view("KMGT").find(text.back()) + 1;
  if (unit > 0) text.pop_back();
  const double bytes =
      std::ldexp(ParseNumber(text).value_or(0), 10 * static_cast<int>(unit));
  if (bytes < 0x1p20 || bytes > 0x1p47) {
    throw CLI::ValidationError(
        "--max-heap",
        "expected a size of 1M or more, such as 64M or 8G, got " + given);
  }
  flags.settings.max_heap = static_cast<size_t>(bytes);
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
    to.prelude = file;
  })->excludes(app.add_flag("--no-prelude"));
  option("--max-heap", SetMaxHeap);
  option("--timeout", SetTimeout);
  option("--lang", SetLanguage);
  option("--scope", SetScope);
  option("--max-steps", SetMostSteps);
  option("--explore",
         [](Flags& to, const std::string& page) { to.explore = page; })
      ->excludes(option("--emit", SetStage))
      ->excludes(app.add_flag("--trace"));
  app.add_option("-l", flags.preloads)->allow_extra_args(false);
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
  // All that follows the file is for the program.
  app.prefix_command();
}

// The parser would take the next word as the value of --path= and its like.
void RefuseEmptyValues(const CLI::App& app, std::span<char*> words) {
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string word = words[i];
    if (!word.starts_with('-') || word == "--") return;
    const size_t equals = word.starts_with("--") ? word.find('=') : word.npos;
    const std::string name = word.substr(0, equals);
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option == nullptr || option->get_items_expected_max() == 0) continue;
    if (equals == word.size() - 1) {
      throw CLI::ValidationError(name, "expected a value after the =");
    }
    if (name == word) ++i;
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

}  // namespace

std::variant<Flags, int> ParseFlags(int argc, char** argv) {
  Flags flags;
  CLI::App app;
  Declare(app, flags);
  try {
    RefuseEmptyValues(app, std::span(argv, argc));
    app.parse(argc, argv);
    TakeOperands(app.remaining(), flags);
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
  flags.settings.default_prelude =
      app.count("--no-prelude") == 0 && !flags.prelude;
  SetTrace(flags.settings, app.get_option("--trace")->results());
  flags.settings.allow_files = app.count("--no-files") == 0;
  flags.settings.native = app.count("--no-native") == 0;
  return flags;
}

}  // namespace funclang
