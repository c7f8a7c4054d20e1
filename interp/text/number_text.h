// Numbers as text. Every number is a double, and reads back as it prints.

#ifndef INTERP_TEXT_NUMBER_TEXT_H_
#define INTERP_TEXT_NUMBER_TEXT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace funclang {

// A decimal literal, such as -3, 0.5 or 1.0E10.
std::optional<double> ParseNumber(std::string_view text);

// As JavaScript does: 342, 0.0001, 1e+21.
std::string FormatNumber(double number);
// As Java prints a double: 342.0, 1.0E-4.
std::string FormatJavaDouble(double number);
// As the textbook interpreter does: an int if it is one, else a Java double.
std::string FormatClassicNumber(double number);

// 1,000,000
std::string FormatCount(uint64_t count);
// 64M, 1.5G
std::string FormatSize(uint64_t bytes);

}  // namespace funclang

#endif  // INTERP_TEXT_NUMBER_TEXT_H_
