# Writes, as C++, the tables of the Unicode Character Database that utf8proc
# lacks. It reads DerivedCoreProperties.txt, SpecialCasing.txt and CaseFolding.txt.

BEGIN { FS = " *[;#] *" }
!/^[0-9A-F]/ { next }

$2 ~ /^(Alphabetic|Lowercase|Uppercase|Cased|Case_Ignorable)$/ {
  count = split($1, ends, /\.\./)
  ranges[$2] = ranges[$2] "{0x" ends[1] ", 0x" ends[count] "},\n"
}

# The fields are the character, its lower, title and upper cases, and then
# either a condition or nothing.
FILENAME ~ /SpecialCasing/ && $5 == "" && $4 ~ / / {
  gsub(/ /, "\\x", $4)
  capitals = capitals "{0x" $1 ", U\"\\x" $4 "\"},\n"
}

# The one character that stands for a folding of several.
FILENAME ~ /CaseFolding/ && $2 == "S" { foldings = foldings "{0x" $1 ", 0x" $3 "},\n" }

END {
  count = split("Alphabetic Lowercase Uppercase Cased Case_Ignorable", names, " ")
  for (i = 1; i <= count; ++i) {
    name = names[i]
    sub(/_/, "", name)
    printf "constexpr auto k%s = std::to_array<CodeRange>({\n%s});\n", name, ranges[names[i]]
  }
  printf "constexpr auto kLongCapitals = std::to_array<LongCapital>({\n%s});\n", capitals
  printf "constexpr auto kShortFoldings = std::to_array<ShortFolding>({\n%s});\n", foldings
}
