// "The walk" of docs/porting.md, on the whole Hamiltonian at once and with the simple estimate.
#include <stdexcept>

#include "pinning.hpp"

namespace {

struct Vertex {
  Step step;     // The last one.
  double ratio;  // The estimate r, over that of the parent.
};

std::int64_t moves_in_a_run(const Hamiltonian& h, double beta, double epsilon) {
  const double depth = h.site_count;
  const double beta_l = beta * h.largest;
  const double q = (6 * h.degree + 4) * beta_l;
  const double log_error = h.terms.size() * std::pow(q, 3) / (h.degree * (1 - q));
  const double f = std::fmax(100.0 / 99, std::exp(log_error));
  const double c = (1 + epsilon / 2) * f / (2 - std::pow(1 - beta_l * h.degree, -2));
  const double halvings = std::ceil(std::log2(2 * depth * std::pow(c * (1 + c) / epsilon, 2)));
  const double moves = std::ceil(0.347 * 12 * std::pow(depth * c, 2) * halvings);
  if (moves > 1e18) throw std::invalid_argument("a run of the walk would be too long");
  return static_cast<std::int64_t>(moves);
}

// Z(S) / Z(S'): the factors of the terms that were lost with the site just removed.
double lost_factors(const Hamiltonian& h, double beta, int site, const SiteSet& sites) {
  double product = 1;
  for (int index : h.terms_on[site]) {
    const Term& term = h.terms[index];
    if (sites.count_removed(term.string) != 1) continue;
    const double x = std::pow(beta * term.strength, 2) / 2;
    product *= 1 + x + x * x / 2;
  }
  return product;
}

// One run. It gives a sample if it ends on a leaf.
std::optional<Sample> run(const Hamiltonian& h, double beta, std::int64_t moves, Pinner& pinner,
                          Dice& dice) {
  SiteSet sites(h.site_count);
  std::vector<Vertex> path(1);  // From the root to where the walk is.
  int depth = 0;
  while (true) {
    // One draw counts the stays before the next proposal, and that proposal.
    const bool at_leaf = depth == h.site_count;
    moves -= at_leaf ? dice.trials(0.5 / h.site_count) : dice.fair_trials();
    if (moves < 0) break;
    if (dice.chance(0.5)) {
      if (depth == 0 || !dice.chance(1 / path.back().ratio)) continue;
      sites.restore(path.back().step.site);
      path.pop_back();
      --depth;
    } else if (!at_leaf) {
      Step step = pinner.step(path.back().step.gamma, sites);
      const double ratio = step.factor / lost_factors(h, beta, step.site, sites);
      if (dice.chance(ratio)) {
        path.push_back({std::move(step), ratio});
        ++depth;
      } else {
        sites.restore(step.site);
      }
    }
  }
  if (depth < h.site_count) return std::nullopt;
  Sample sample;
  for (const Vertex& vertex : path) {
    if (vertex.step.pair) sample.pairs.push_back(*vertex.step.pair);
  }
  return sample;
}

}  // namespace

std::vector<Sample> sample_walk(const Request& request, double epsilon) {
  const Hamiltonian h(request);
  check_beta(request.beta, 1 / (50 * h.largest * h.locality * h.degree * h.degree));
  if (epsilon <= 0 || epsilon > 1) throw std::invalid_argument("epsilon must be in (0, 1]");
  std::vector<Sample> samples(request.count);
  if (h.terms.empty()) return samples;
  const std::int64_t moves = moves_in_a_run(h, request.beta, epsilon);
  const int t_max = std::ceil(std::log2(16.0 * request.modes * 16002 / epsilon));
  Dice dice{request.seed};
  Pinner pinner(h, request.beta, 25, t_max, dice);
  for (Sample& sample : samples) {
    std::optional<Sample> leaf;
    while (!leaf) leaf = run(h, request.beta, moves, pinner, dice);
    sample = std::move(*leaf);
  }
  return samples;
}
