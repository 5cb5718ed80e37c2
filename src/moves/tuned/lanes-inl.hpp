// Vector steps of a proposal. Highway compiles this header once for each instruction set, hence the guard.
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

// Eight lanes at most: the time goes on loading offers, which wider vectors do not hasten.
using FloatTag = hn::CappedTag<float, 8>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;

inline constexpr std::size_t lanes = hn::MaxLanes(FloatTag{});

struct OfferLanes {
  Floats x;
  Floats y;
  Floats terms;
  Floats hosts;
};

/// Whole offers are loaded and transposed, which is several times faster than a gather for each field.
template <class OfferOfLane>
HWY_INLINE OfferLanes load_offers(OfferOfLane offer_of) {
  const FloatTag d;
  const auto fields = [&](std::size_t lane) { return reinterpret_cast<const float*>(offer_of(lane)); };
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

/// log2 of the odds that guests at (x, y) join, from PlainOffers.
HWY_INLINE Floats log_weights(const OfferLanes& offers, Floats x, Floats y) {
  const FloatTag d;
  const IntTag di;
  const Floats dx = hn::Sub(offers.x, x);
  const Floats dy = hn::Sub(offers.y, y);
  const Floats pull = hn::ConvertTo(d, hn::And(hn::BitCast(di, offers.terms), hn::Set(di, 0xFF)));
  return hn::Sub(offers.terms, hn::Mul(pull, hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy))));
}

/// log2 to within 0.05, from a positive float's bits.
HWY_INLINE Floats rough_log2(Floats values) {
  const FloatTag d;
  return hn::Sub(hn::Mul(hn::ConvertTo(d, hn::BitCast(IntTag{}, values)), hn::Set(d, 0x1p-23F)),
                 hn::Set(d, 126.957F));
}

/// -log2 of the normal density of a gap in so many axes, on the scale of FlexibleOffers.
HWY_INLINE Floats gap_cost(Floats squared_gap, Floats variance, float axes) {
  return hn::Add(hn::Div(squared_gap, variance),
                 hn::Mul(hn::Set(FloatTag{}, axes / 2), rough_log2(variance)));
}

/// 2^(log_weight - floor) to within 6 %, by writing the exponent into a float's bits (Schraudolph, 1999).
/// It is at least 1, so every host whose offer stands can be proposed.
HWY_INLINE Ints rough_weights(Floats log_weights, Floats floor) {
  const FloatTag d;
  const IntTag di;
  // From 256 to 511 a float's low bits are its fraction in fixed point; 127 is the exponent's bias.
  const Floats fixed = hn::Add(hn::Max(hn::Sub(log_weights, floor), hn::Zero(d)), hn::Set(d, 256 + 127));
  const Ints bits = hn::And(hn::ShiftLeft<8>(hn::BitCast(di, fixed)), hn::Set(di, 0x7FFFFFFF));
  return hn::ConvertTo(
      di, hn::IfThenElseZero(hn::Gt(log_weights, hn::Set(d, Offer::closed)), hn::BitCast(d, bits)));
}

}  // namespace compclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
