// Algorithm 4.1: one pinning step for each site.
#include <limits>

#include "pinning.hpp"

std::vector<Sample> sample_structural(const Request& request) {
  const Hamiltonian h(request);
  check_beta(request.beta, 1 / (48 * h.largest * h.locality * h.degree));
  Dice dice{request.seed};
  const int no_truncation = std::numeric_limits<int>::max();
  Pinner pinner(h, request.beta, 24, no_truncation, dice);
  std::vector<Sample> samples(request.count);
  for (Sample& sample : samples) {
    SiteSet sites(h.site_count);
    ScaledString gamma;
    for (int removed = 0; removed < h.site_count; ++removed) {
      Step step = pinner.step(gamma, sites);
      gamma = std::move(step.gamma);
      if (step.pair) sample.pairs.push_back(*step.pair);
      if (step.factor != 1) sample.log_weight += std::log(step.factor);
    }
  }
  return samples;
}
