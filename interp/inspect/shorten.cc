#include "interp/inspect/shorten.h"

#include <algorithm>
#include <cstdint>
#include <ranges>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr const char* kLeftOut = " …";
// No label has room for more of a list's forms, or for more lists.
constexpr size_t kMostTried = 12;

// A form, with the space before it.
struct Item {
  enum class Shown : uint8_t { kNot, kBriefly, kWhole };

  std::string_view text;
  Shown shown = Shown::kNot;
};

// A list that has the hole in it.
struct Level {
  std::string_view opener;
  std::vector<Item> before;
  std::vector<Item> after;
  std::string_view closer;
};

// Past one character, or a whole string or character literal.
size_t PastToken(std::string_view text, size_t at) {
  if (text.substr(at).starts_with("#\\")) return std::min(at + 3, text.size());
  if (text[at++] != '"') return at;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

// The first level stands for what is in no list.
std::vector<Level> OpenLevels(std::string_view text) {
  struct Open {
    Level level;
    size_t begin;  // Of the item that it is, in the level outside.
  };
  std::vector<Open> open(1);
  size_t begin = 0;
  const auto end_item = [&](size_t end) {
    if (end == begin) return;
    open.back().level.before.push_back({text.substr(begin, end - begin)});
    begin = end;
  };
  for (size_t at = 0; at < text.size(); at = PastToken(text, at)) {
    if (text[at] == ' ') {
      end_item(at);
    } else if (IsOpener(text[at])) {
      open.push_back({{.opener = text.substr(begin, at + 1 - begin)}, begin});
      begin = at + 1;
    } else if (IsCloser(text[at]) && open.size() > 1) {
      begin = open.back().begin;
      open.pop_back();
    }
  }
  // What stands between the last item and the hole opens a level of its own.
  open.push_back({{.opener = text.substr(begin)}, begin});
  std::vector<Level> levels;
  levels.reserve(open.size());
  for (Open& each : open) levels.push_back(std::move(each.level));
  return levels;
}

void CloseLevels(std::string_view text, std::vector<Level>& levels) {
  size_t level = levels.size() - 2;
  size_t depth = 0;
  size_t begin = 0;
  const auto end_item = [&](size_t end) {
    if (end > begin) {
      levels[level].after.push_back({text.substr(begin, end - begin)});
    }
    begin = end;
  };
  for (size_t at = 0; at < text.size(); at = PastToken(text, at)) {
    if (IsOpener(text[at])) {
      ++depth;
    } else if (IsCloser(text[at]) && depth > 0) {
      --depth;
    } else if (IsCloser(text[at]) && level > 0) {
      end_item(at);
      levels[level--].closer = text.substr(begin++, 1);
    } else if (text[at] == ' ' && depth == 0) {
      end_item(at);
    }
  }
  end_item(text.size());
}

// (first …) for a list, and otherwise its start.
std::string Briefly(std::string_view item) {
  constexpr size_t kLongestWord = 16;
  const size_t opener = std::ranges::find_if(item, IsOpener) - item.begin();
  if (opener == item.size() || item.find('"') < opener) {
    return CountCodePoints(item) <= kLongestWord
               ? std::string(item)
               : absl::StrCat(std::string(item.substr(
                                  0, OffsetOfCodePoint(item, kLongestWord))),
                              item.ends_with('"') ? "…\"" : "…");
  }
  const size_t word = item.find_first_not_of("([{", opener);
  const size_t end = item.find_first_of(" ()[]{}\"", word);
  if (end == std::string_view::npos) return std::string(item);
  std::string brief(item.substr(0, end));
  for (size_t i = word; i-- > opener;) {
    // The innermost list may have had only that word.
    if (i + 1 < word || !IsCloser(item[end])) brief += end > word ? " …" : "…";
    brief += CloserFor(item[i]);
  }
  return CountCodePoints(brief) < CountCodePoints(item) ? brief
                                                        : std::string(item);
}

class Shortener {
 public:
  Shortener(std::string_view before, std::string_view after, size_t limit)
      : levels_(OpenLevels(before)), limit_(limit) {
    CloseLevels(after, levels_);
    first_inner_ = std::max(levels_.size(), kMostTried) - kMostTried;
  }

  AroundHole Run() {
    // The first word of a list says what kind of form it is.
    for (Level& level : levels_) {
      if (!level.before.empty() && !IsOpener(level.before[0].text[0])) {
        level.before[0].shown = Item::Shown::kBriefly;
      }
    }
    while (!Fits() && first_inner_ + 2 < levels_.size()) ++first_inner_;
    for (const auto shown : {Item::Shown::kBriefly, Item::Shown::kWhole}) {
      for (Level& level :
           std::views::reverse(std::views::drop(levels_, first_inner_))) {
        ShowWhatFits(std::views::reverse(level.before), shown);
        ShowWhatFits(level.after, shown);
      }
    }
    return Render();
  }

 private:
  void ShowWhatFits(auto&& nearest_first, Item::Shown shown) {
    for (Item& item : std::views::take(nearest_first, kMostTried)) {
      const Item::Shown was = std::exchange(item.shown, shown);
      if (Fits()) continue;
      item.shown = was;
      if (was == Item::Shown::kNot) return;
    }
  }

  static void Append(std::string& text, const std::vector<Item>& items) {
    for (const Item& item : items) {
      if (item.shown == Item::Shown::kWhole) {
        text += item.text;
      } else if (item.shown == Item::Shown::kBriefly) {
        text += Briefly(item.text);
      } else if (!text.ends_with("…")) {
        text += item.text[0] == ' ' ? kLeftOut : "…";
      }
    }
  }

  // The outermost list stays, with its first word, though those inside it go.
  bool IsShown(size_t level) const {
    return level <= 1 || level >= first_inner_;
  }

  AroundHole Render() const {
    AroundHole text;
    for (size_t i = 0; i < levels_.size(); ++i) {
      if (IsShown(i)) {
        text.before += levels_[i].opener;
        Append(text.before, levels_[i].before);
      } else if (!text.before.ends_with("…")) {
        text.before += kLeftOut;
      }
    }
    for (size_t i = levels_.size(); i-- > 0;) {
      if (IsShown(i)) {
        Append(text.after, levels_[i].after);
        text.after += levels_[i].closer;
      } else if (!text.after.ends_with("…")) {
        text.after += kLeftOut;
      }
    }
    return text;
  }

  bool Fits() const {
    const AroundHole text = Render();
    return CountCodePoints(text.before) + 2 + CountCodePoints(text.after) <=
           limit_;
  }

  std::vector<Level> levels_;
  const size_t limit_;
  size_t first_inner_;
};

}  // namespace

AroundHole ShortenAround(std::string_view before, std::string_view after,
                         size_t limit) {
  if (CountCodePoints(before) + 2 + CountCodePoints(after) <= limit) {
    return {std::string(before), std::string(after)};
  }
  return Shortener(before, after, limit).Run();
}

std::string Shorten(std::string_view code, size_t limit) {
  // As if there were a hole after the first word.
  const size_t start = std::min(code.find(' '), code.size());
  const AroundHole text =
      ShortenAround(code.substr(0, start), code.substr(start), limit + 2);
  return Abbreviate(text.before + text.after, limit);
}

}  // namespace funclang
