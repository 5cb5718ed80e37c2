// Vector steps of a transfer. Highway compiles this header once for each instruction set, hence the guard.
#if defined(COMPCLUST_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef COMPCLUST_LANES_INL
#undef COMPCLUST_LANES_INL
#else
#define COMPCLUST_LANES_INL
#endif

#include <hwy/highway.h>

#include "moves/tuned/offers.hpp"

HWY_BEFORE_NAMESPACE();
namespace compclust::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Eight lanes at most: few points have enough neighbours to fill sixteen.
using FloatTag = hn::CappedTag<float, 8>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;

inline constexpr std::size_t lanes = hn::MaxLanes(FloatTag{});
inline constexpr float closed = -3e38F;

struct OfferLanes {
  Floats x;
  Floats y;
  Floats terms;
  Floats vacancies;
};

/// Whole offers are loaded and transposed, which is several times faster than a gather for each field.
HWY_INLINE OfferLanes load_offers(const Offers& offers, const SiteIndex* indices) {
  const FloatTag d;
  const auto fields = [&](std::size_t lane) {
    return reinterpret_cast<const float*>(&offers[indices[lane]]);
  };
#if HWY_TARGET == HWY_SCALAR
  return {hn::LoadU(d, fields(0)), hn::LoadU(d, fields(0) + 1), hn::LoadU(d, fields(0) + 2),
          hn::LoadU(d, fields(0) + 3)};
#else
  const auto row = [&](std::size_t lane) HWY_ATTR {
#if HWY_MAX_BYTES > 16
    const hn::Half<FloatTag> half;
    return hn::Combine(d, hn::Load(half, fields(lane + 4)), hn::Load(half, fields(lane)));
#else
    return hn::Load(d, fields(lane));
#endif
  };
  const Floats row0 = row(0);
  const Floats row1 = row(1);
  const Floats row2 = row(2);
  const Floats row3 = row(3);
  const Floats places02 = hn::InterleaveLower(d, row0, row2);
  const Floats places13 = hn::InterleaveLower(d, row1, row3);
  const Floats words02 = hn::InterleaveUpper(d, row0, row2);
  const Floats words13 = hn::InterleaveUpper(d, row1, row3);
  return {hn::InterleaveLower(d, places02, places13), hn::InterleaveUpper(d, places02, places13),
          hn::InterleaveLower(d, words02, words13), hn::InterleaveUpper(d, words02, words13)};
#endif
}

/// Offer::log_weight() for the first `count` lanes, or `closed` where there is no vacancy for the type.
HWY_INLINE Floats log_weights(const OfferLanes& offers, const Offer& point, std::uint32_t type_bit,
                              std::size_t count) {
  const FloatTag d;
  const IntTag di;
  const Floats dx = hn::Sub(offers.x, hn::Set(d, point.x));
  const Floats dy = hn::Sub(offers.y, hn::Set(d, point.y));
  const Floats pull = hn::ConvertTo(d, hn::And(hn::BitCast(di, offers.terms), hn::Set(di, 0xFF)));
  const Floats value = hn::Sub(offers.terms, hn::Mul(pull, hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy))));
  const auto open = hn::And(
      hn::FirstN(di, count),
      hn::TestBit(hn::BitCast(di, offers.vacancies), hn::Set(di, static_cast<std::int32_t>(type_bit))));
  return hn::IfThenElse(hn::RebindMask(d, open), value, hn::Set(d, closed));
}

// 2^(log_weight - floor) to within 6 %, by writing the exponent into a float's bits (Schraudolph, 1999).
// It is at least 1, so every open cluster can be proposed. The scalar and vector forms agree exactly.
inline constexpr float exponent_step = 0x1p23F;
inline constexpr std::int32_t exponent_bias = 127 << 23;

HWY_INLINE std::int32_t rough_weight(float log_weight, float floor) {
  const auto bits =
      static_cast<std::int32_t>(std::max(log_weight - floor, 0.0F) * exponent_step) + exponent_bias;
  return static_cast<std::int32_t>(std::bit_cast<float>(bits));
}

HWY_INLINE Ints rough_weights(Floats log_weights, float floor) {
  const FloatTag d;
  const IntTag di;
  const Floats above = hn::Max(hn::Sub(log_weights, hn::Set(d, floor)), hn::Zero(d));
  const Ints bits =
      hn::Add(hn::ConvertTo(di, hn::Mul(above, hn::Set(d, exponent_step))), hn::Set(di, exponent_bias));
  return hn::ConvertTo(di, hn::IfThenElseZero(hn::Gt(log_weights, hn::Set(d, closed)), hn::BitCast(d, bits)));
}

HWY_INLINE Ints running_sums(Ints values) {
#if HWY_TARGET != HWY_SCALAR
  const IntTag di;
  values = hn::Add(values, hn::ShiftLeftLanes<1>(di, values));
  values = hn::Add(values, hn::ShiftLeftLanes<2>(di, values));
#if HWY_MAX_BYTES > 16
  values = hn::Add(values, hn::ConcatLowerLower(di, hn::Broadcast<3>(values), hn::Zero(di)));
#endif
#endif
  return values;
}

}  // namespace compclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
