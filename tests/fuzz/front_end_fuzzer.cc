// Feeds arbitrary bytes to one front end. Whatever it accepts goes on through
// the compiler, whose verifier checks every pass. Nothing is run.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/reader.h"
#include "interp/text/decoder.h"

namespace funclang {
namespace {

constexpr std::string_view kTarget = FUZZ_TARGET;

void Fuzz(std::string_view bytes) {
  const auto session =
      std::make_unique<Session>(Settings{.allow_files = false,
                                         .max_heap = size_t{8} << 20,
                                         .output = [](std::string_view) {}});
  const gc::Limit limit(session->settings().max_heap);
  const Source* source =
      NewSource({.name = "fuzz",
                 .text = DecodeSource(bytes),
                 .language = kTarget.starts_with("scheme")
                                 ? &kScheme
                                 : LanguageOfFile("fuzz." FUZZ_TARGET)});
  if (!kTarget.ends_with("reader")) {
    Result<std::string> listing = ShowStage(*session, source, Stage::kCode);
    if (!listing.ok()) Render(listing.error());
  } else if (Result<SyntaxList> forms = ReadForms(WholeOf(source));
             forms.ok()) {
    for (const Syntax* form : *forms) {
      ToText(ToDatum(form), StyleOf(*source->language));
    }
  } else {
    Render(forms.error());
  }
}

}  // namespace
}  // namespace funclang

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace gc = funclang::gc;
  funclang::Fuzz({reinterpret_cast<const char*>(data), size});
  gc::Withdraw(gc::kStopRequests);
  if (gc::Pending(gc::kCollect)) gc::Collect();
  return 0;
}
