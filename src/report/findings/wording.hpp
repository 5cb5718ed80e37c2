#pragma once

#include <string>
#include <string_view>

#include "compclust/analysis/parameter_summary.hpp"

// Numbers as a sentence gives them.

namespace compclust {

/// "12,345".
std::string whole(double value);

/// "1 chain", "4,000 draws".
std::string counted(double count, std::string_view noun);

/// To so many significant digits, but never fewer than its whole part has: "1.50".
std::string to_digits(double value, int digits);

/// The same without zeros at the end: "1.5".
std::string rounded(double value, int digits = 3);

/// "51 %". A share is never rounded to 0 or 100 % unless it is so.
std::string percent(double share);

/// "9.17 km", or the number alone when the unit is unknown.
std::string with_unit(const std::string& number, std::string_view unit);

/// A mean and the ends of its interval, with as many digits as tell them apart.
struct RoundedEstimate {
  std::string mean;
  std::string low;
  std::string high;
};
RoundedEstimate rounded(const ParameterSummary& summary, double scale = 1);

/// Users' text on one line, and with nothing that a terminal would obey.
std::string printable(std::string_view text);

}  // namespace compclust
