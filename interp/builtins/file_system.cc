// What Scheme may ask of files and of the environment's variables, as far as
// the flags allow.

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/port.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/io/files.h"
#include "interp/system/system.h"
#include "interp/text/decoder.h"

namespace funclang {
namespace {

Value FailFile(Machine& machine, std::string_view verb, std::string_view name,
               const std::string& reason) {
  return FailWith(machine,
                  {.message = absl::StrCat("Cannot ", std::string(verb), " ",
                                           std::string(name), ": ", reason),
                   .cause = Cause::kFile});
}

// Nothing, having failed, if the flags do not allow it.
std::optional<std::string> PathFor(Machine& machine, std::string_view verb,
                                   const String* name, FileAccess needed) {
  const FileAccess allowed = ServicesOf(machine).files().access;
  const char* refusal = nullptr;
  if (allowed < needed) {
    refusal = allowed == FileAccess::kNone
                  ? "--no-files forbids using files"
                  : "changing files needs --allow-write";
  }
  if (name->text().find('\0') != std::string_view::npos) {
    refusal = "that is not a file name";
  }
  if (refusal == nullptr) return FileName(name);
  FailFile(machine, verb, FileName(name), refusal);
  return std::nullopt;
}

template <bool kTextual>
Value OpenInputFile(Machine& machine, String* name) {
  const std::optional<std::string> path =
      PathFor(machine, "read", name, FileAccess::kRead);
  if (!path) return Value::Failed();
  Result<std::string> bytes =
      kTextual ? ReadTextFile(*path) : ReadBinaryFile(*path);
  return bytes.ok() ? Port::Reading(*bytes, kTextual)
                    : FailWith(machine, bytes.error());
}

template <bool kTextual>
Value OpenOutputFile(Machine& machine, String* name) {
  const std::optional<std::string> path =
      PathFor(machine, "write", name, FileAccess::kReadAndWrite);
  if (!path) return Value::Failed();
  auto* port = gc::New<Port>(Port::Device::kFile, /*input=*/false, kTextual);
  port->file = sys::OpenToWrite(*path);
  return port->file != nullptr
             ? port
             : FailFile(machine, "write", *path, std::strerror(errno));
}

Value FileExists(Machine& machine, String* name) {
  const std::optional<std::string> path =
      PathFor(machine, "look for", name, FileAccess::kRead);
  return path ? Value::Boolean(sys::FactsOf(*path).has_value())
              : Value::Failed();
}

Value DeleteFile(Machine& machine, String* name) {
  const std::optional<std::string> path =
      PathFor(machine, "delete", name, FileAccess::kReadAndWrite);
  if (!path) return Value::Failed();
  return sys::Remove(*path)
             ? Value::Unit()
             : FailFile(machine, "delete", *path, std::strerror(errno));
}

Value EnvironmentVariables(Machine& machine) {
  if (ServicesOf(machine).files().access == FileAccess::kNone) {
    return Value::Nil();
  }
  std::vector<Value> all;
  for (char** entry = sys::Environment(); *entry != nullptr; ++entry) {
    const std::string text = Decode(*entry);
    const size_t equals = text.find('=');
    if (equals == std::string::npos) continue;
    all.push_back(Cons(String::New(text.substr(0, equals)),
                       String::New(text.substr(equals + 1))));
  }
  return MakeList(all);
}

constexpr std::array kFileSystem = {
    Row<OpenInputFile<true>>("open-input-file"),
    Row<OpenInputFile<false>>("open-binary-input-file"),
    Row<OpenOutputFile<true>>("open-output-file"),
    Row<OpenOutputFile<false>>("open-binary-output-file"),
    Row<FileExists>("file-exists?"),
    Row<DeleteFile>("delete-file"),
    Row<EnvironmentVariables>("get-environment-variables"),
};

}  // namespace

std::span<const Primitive> FileSystemPrimitives() { return kFileSystem; }

}  // namespace funclang
