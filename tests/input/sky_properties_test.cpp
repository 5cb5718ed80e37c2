#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <optional>
#include <string>

#include "input/geo/sky.hpp"
#include "properties.hpp"

namespace compclust {
namespace {

std::string any_sexagesimal(int whole, int minutes, int millis, const std::string& letters) {
  const std::string marks = any_of({"::", "  ", letters});
  return fmt::format("{:0{}}{}{:02}{}{:06.3f}{}", whole, any_from(1, 2), marks[0], minutes, marks[1],
                     millis / 1000.0, marks.substr(2));
}

TEST(SkyAngles, AreReadInAnySpelling) {
  expect_property(500, [] {
    const int whole = any_from(0, 23);
    const int minutes = any_from(0, 59);
    const int millis = any_from(0, 59'999);
    const double angle = whole + minutes / 60.0 + millis / 3.6e6;
    const auto is_near = [](std::optional<double> read, double truth) {
      return read && std::abs(*read - truth) < 1e-12;
    };
    RC_ASSERT(is_near(parse_right_ascension(any_sexagesimal(whole, minutes, millis, "hms")), 15 * angle));
    RC_ASSERT(is_near(parse_right_ascension(fmt::format("{}", angle)), angle));
    // The sign counts even before 00 degrees.
    const std::string sign = any_of({"", "+", "-", "\u2212"});
    RC_ASSERT(is_near(parse_declination(sign + any_sexagesimal(whole, minutes, millis, "dms")),
                      sign.empty() || sign == "+" ? angle : -angle));
  });
}

TEST(SkyAngles, OutOfRangeAreRefused) {
  for (const char* text : {"25:00:00", "12:60:00", "-01:00:00", "361", "12:30:10:5", "h", ""})
    EXPECT_FALSE(parse_right_ascension(text)) << text;
  for (const char* text : {"90:00:01", "-91", "12h30m", "d"}) EXPECT_FALSE(parse_declination(text)) << text;
}

TEST(SkyAngles, PairOffByTheirFrames) {
  EXPECT_EQ(sky_frame("raj2000", 0), sky_frame("dej2000", 1));
  EXPECT_NE(sky_frame("raj2000", 0), sky_frame("deicrs", 1));
  for (const char* key : {"alpha", "rab1950", "radius", "raerr", "pmra", "dec"})
    EXPECT_FALSE(sky_frame(key, 0)) << key;
}

}  // namespace
}  // namespace compclust
