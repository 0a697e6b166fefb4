// The three samplers, as plain data in and out. Each refuses by throwing std::invalid_argument.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

struct InputTerm {
  double coefficient;
  std::vector<int> sites;  // An even number of them, increasing.
};

struct Request {
  int modes;
  std::vector<InputTerm> terms;
  double beta;
  int count;
  std::uint64_t seed;
};

using Pair = std::pair<int, int>;  // (k, l) is the factor I + i g[k] g[l].

struct Sample {
  std::vector<Pair> pairs;
  double log_weight = 0;  // Only sample_structural has weights.
};

std::vector<Sample> sample_structural(const Request& request);
std::vector<Sample> sample_walk(const Request& request, double epsilon);
std::vector<Sample> sample_exact(const Request& request, double kappa);
