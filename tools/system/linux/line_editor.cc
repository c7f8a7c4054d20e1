// The line editor on Linux, which is libedit.

#include "tools/system/line_editor.h"

#include <histedit.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/text/unicode.h"
#include "tools/system/linux/prompt_signals.h"

namespace funclang::sys {
namespace {

constexpr int kHistorySize = 1000;
constexpr size_t kMostListed = 60;
constexpr char kCtrlD = 4;

// In a locale that is not UTF-8, libedit drops every letter outside ASCII.
void UseUtf8() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") {
    std::setlocale(LC_CTYPE, "C.UTF-8");
  }
}

bool KeyArrivesWithin(int milliseconds) {
  pollfd input = {.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
  return poll(&input, 1, milliseconds) > 0;
}

class Libedit final : public LineEditor {
 public:
  explicit Libedit(Words words);
  Libedit(const Libedit&) = delete;
  Libedit& operator=(const Libedit&) = delete;
  ~Libedit() override;

  Line Read(const char* prompt, size_t indent) override;
  void Remember(const std::string& entry) override;

 private:
  static Libedit& Of(EditLine* editor);
  static char* Prompt(EditLine* editor);
  static int ReadKey(EditLine* editor, wchar_t* key);
  static unsigned char OnTab(EditLine* editor, int key);
  unsigned char Complete();

  Words words_;
  std::FILE* screen_;
  EditLine* editor_;
  History* history_;
  std::string history_file_;
  std::string prompt_;
  std::string indent_;
  bool is_untouched_ = false;  // Whether the line has only that.
  bool hung_up_ = false;
  std::optional<PromptSignals> signals_;  // While a line is being read.
};

Libedit::Libedit(Words words)
    : words_(std::move(words)),
      screen_(isatty(STDOUT_FILENO) != 0 ? stdout : stderr),
      history_(history_init()) {
  UseUtf8();
  editor_ = el_init("funclang", stdin, screen_, stderr);
  HistEvent event;
  history(history_, &event, H_SETSIZE, kHistorySize);
  history(history_, &event, H_SETUNIQUE, 1);
  if (const char* home = std::getenv("HOME")) {
    history_file_ = std::string(home) + "/.funclang_history";
    history(history_, &event, H_LOAD, history_file_.c_str());
  }
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_GETCFN, ReadKey);
  el_set(editor_, EL_PROMPT, Prompt);
  el_set(editor_, EL_HIST, history, history_);
  el_set(editor_, EL_ADDFN, "complete-name", "Complete a name", OnTab);
  el_set(editor_, EL_BIND, "^I", "complete-name", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "\033[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

Libedit::~Libedit() {
  el_end(editor_);
  history_end(history_);
}

Libedit& Libedit::Of(EditLine* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<Libedit*>(self);
}

char* Libedit::Prompt(EditLine* editor) { return Of(editor).prompt_.data(); }

// Libedit's own would miss a Ctrl-C that came between two reads.
int Libedit::ReadKey(EditLine* editor, wchar_t* key) {
  std::string bytes;
  while (!gc::Pending(gc::kInterrupt)) {
    Of(editor).signals_->Serve(editor);
    if (!KeyArrivesWithin(100)) continue;
    char byte = 0;
    const ssize_t count = read(STDIN_FILENO, &byte, 1);
    Of(editor).hung_up_ = count == 0 || (count < 0 && errno != EINTR);
    if (Of(editor).hung_up_) return 0;
    // Libedit takes Ctrl-D for the end only on an empty line.
    if (const LineInfo* line = el_line(editor);
        byte == kCtrlD &&
        std::string_view(line->buffer, line->lastchar) == Of(editor).indent_) {
      return 0;
    }
    if (count < 0) continue;
    // Whoever types their own indentation wants that, and not ours as well.
    if (std::exchange(Of(editor).is_untouched_, false) &&
        (byte == ' ' || byte == '\t')) {
      el_push(
          editor,
          (std::string(Of(editor).indent_.size() - 1, '\b') + byte).c_str());
      byte = '\b';
    }
    // A byte that starts a character drops any broken one before it.
    if ((byte & 0xC0) != 0x80) bytes.clear();
    const CodePoint next = DecodeUtf8(bytes += byte);
    *key = static_cast<wchar_t>(next.value);
    if (next.valid) return 1;
  }
  return -1;
}

unsigned char Libedit::OnTab(EditLine* editor, int /*key*/) {
  return Of(editor).Complete();
}

unsigned char Libedit::Complete() {
  const LineInfo* line = el_line(editor_);
  const std::string_view before(line->buffer, line->cursor);
  const std::string_view start =
      before.substr(before.find_last_of(" \t\n()[]{}'`,\"") + 1);
  std::vector<std::string> matches = words_();
  std::erase_if(matches, [start](const std::string& word) {
    return !word.starts_with(start);
  });
  std::ranges::sort(matches);
  matches.erase(std::ranges::unique(matches).begin(), matches.end());
  // A tab in pasted text has more right behind it.
  if (start.empty() || KeyArrivesWithin(0)) {
    el_insertstr(editor_, "  ");
    return CC_REFRESH;
  }
  if (matches.empty()) return CC_REFRESH_BEEP;
  const std::string common(
      matches.front().begin(),
      std::ranges::mismatch(matches.front(), matches.back()).in1);
  if (common.size() > start.size() || matches.size() == 1) {
    el_insertstr(editor_, common.substr(start.size()).c_str());
    return CC_REFRESH;
  }
  matches.resize(std::min(matches.size(), kMostListed));
  std::fprintf(screen_, "\n%s\n", absl::StrJoin(matches, "  ").c_str());
  return CC_REDISPLAY;
}

LineEditor::Line Libedit::Read(const char* prompt, size_t indent) {
  prompt_ = prompt;
  gc::Withdraw(gc::kInterrupt);
  signals_.emplace();
  el_resize(editor_);  // The window may have changed during the last run.
  // Raw mode first, or keys typed on seeing the prompt would be cooked.
  el_set(editor_, EL_PREP_TERM, 1);
  indent_.assign(KeyArrivesWithin(0) ? 0 : indent, ' ');
  is_untouched_ = !indent_.empty();
  if (is_untouched_) el_push(editor_, indent_.c_str());
  int count = 0;
  const char* text = el_gets(editor_, &count);
  signals_.reset();
  if (text == nullptr || count <= 0) {
    std::fputs("\n", screen_);
    std::fflush(screen_);
    return {.at_end = !gc::Pending(gc::kInterrupt), .hung_up = hung_up_};
  }
  std::fflush(screen_);
  std::string line = text;
  if (line.ends_with('\n')) line.pop_back();
  return {.text = std::move(line)};
}

void Libedit::Remember(const std::string& entry) {
  if (entry.empty()) return;
  HistEvent event;
  history(history_, &event, H_ENTER, entry.c_str());
  if (!history_file_.empty()) {
    history(history_, &event, H_SAVE, history_file_.c_str());
  }
}

}  // namespace

std::unique_ptr<LineEditor> LineEditor::New(Words words) {
  return std::make_unique<Libedit>(std::move(words));
}

}  // namespace funclang::sys
