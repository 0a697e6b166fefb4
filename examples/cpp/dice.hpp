// Every random choice, from the SplitMix64 generator. Each method uses one new number.
#pragma once

#include <cmath>
#include <cstdint>

struct Dice {
  static constexpr std::uint64_t increment = 0x9e3779b97f4a7c15;
  std::uint64_t state;

  std::uint64_t bits() {
    state += increment;
    std::uint64_t mixed = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }

  double uniform() { return (bits() >> 11) * 0x1p-53; }  // From 0 to below 1.
  bool chance(double probability) { return uniform() < probability; }
  int below(int bound) { return (__uint128_t{bits()} * bound) >> 64; }

  // The number of trials up to and including the first success.
  int fair_trials() { return 1 + __builtin_clzll(bits() | 1); }
  std::int64_t trials(double success) {
    return 1 + static_cast<std::int64_t>(std::log(1 - uniform()) / std::log1p(-success));
  }
};
