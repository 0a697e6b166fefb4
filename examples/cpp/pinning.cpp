#include "pinning.hpp"

namespace {

// Which factors of Lambda_1 Gamma Lambda_2 an update uses.
struct Factors {
  bool first;
  bool gamma;
  bool second;
};
constexpr Factors updates[] = {
    {true, false, false}, {false, false, true}, {true, false, true},  // (ii), (iii), (vi)
    {true, true, false},  {false, true, true},  {true, true, true},   // (iv), (v), (vii)
};

// Returns whether the product is still nonzero.
bool multiply(ScaledString& product, const ScaledString& factor) {
  if (!factor.string) return false;
  product.string = std::move(*product.string) * *factor.string;
  product.scale *= factor.scale;
  return true;
}

}  // namespace

std::optional<Pair> pin(String& gamma, const SiteSet& sites, Dice& dice) {
  if (sites.count_removed(gamma) != 2) return std::nullopt;
  const auto is_removed = [&](int site) { return !sites.has(site); };
  const int k = *std::find_if(gamma.sites.begin(), gamma.sites.end(), is_removed);
  const int l = *std::find_if(gamma.sites.rbegin(), gamma.sites.rend(), is_removed);
  const Pair pair = dice.chance(0.5) ? Pair{k, l} : Pair{l, k};
  gamma = pair_string(pair) * gamma;
  return pair;
}

Step Pinner::step(const ScaledString& gamma, SiteSet& sites) {
  const int site = sites.remove_next(gamma.string);
  const int choice = dice.below(6 * h.locality);
  // The common step: a zero Gamma stays zero under every update but the first three.
  if (!gamma.string && choice >= 3) return {site, {}, std::nullopt};
  Step step{site, update(gamma, choice, site, sites), std::nullopt};
  if (!step.gamma.string) return step;
  String& string = *step.gamma.string;
  step.pair = pin(string, sites, dice);
  if (string.is_scalar()) {
    step.factor = 1 + string.sign() * step.gamma.scale;
    step.gamma = {};
  }
  return step;
}

// Items 2 and 3. The update is chosen first, so that only the draws that it uses are made.
ScaledString Pinner::update(const ScaledString& gamma, int choice, int site, const SiteSet& sites) {
  if (choice >= 6) return {gamma.string, gamma.scale / (1 - 1.0 / h.locality)};  // (i)
  const Factors uses = updates[choice];
  ScaledString product{String{}, 6.0 * h.locality};
  if (uses.first && !multiply(product, draw(site, sites))) return {};
  if (uses.gamma) multiply(product, gamma);
  if (uses.second) {
    ScaledString second = draw(site, sites);
    if (second.string) second.string->take_adjoint();
    if (!multiply(product, second)) return {};
  }
  if (!product.string->is_hermitian()) return {};
  return product;
}

ScaledString Pinner::draw(int site, const SiteSet& sites) {
  int order = dice.fair_trials();
  while (order > t_max) order = dice.fair_trials();
  String lambda;
  double scale = 1;
  double keep = 1;  // c (2 beta N R)^t / mu, built up one term at a time.
  for (int s = 0; s < order; ++s) {
    const double t1_chance = 2.0 * s * h.degree / (2.0 * s * h.degree + h.degree + 1);
    const bool from_t1 = dice.chance(t1_chance);
    candidates.clear();
    if (from_t1) {
      list_t1(lambda, sites);
    } else {
      list_t2(site, sites);
    }
    if (candidates.empty()) return {};
    const Term& term = h.terms[candidates[dice.below(candidates.size())]];
    keep *= 2 * nr * (beta * term.strength) * candidates.size() / (s + 1);
    if (from_t1) {
      lambda = term.string * lambda;
      keep /= t1_chance;
    } else {
      lambda = std::move(lambda) * term.string;
      lambda.negate();
      keep /= 2 * (1 - t1_chance);
    }
    scale /= nr;
  }
  if (!dice.chance(keep)) return {};
  return {std::move(lambda), scale};
}

void Pinner::list_t1(const String& lambda, const SiteSet& sites) {
  for (int site : lambda.sites) {
    for (int index : h.terms_on[site]) {
      const String& string = h.terms[index].string;
      if (sites.count_removed(string) > 0) continue;
      if (shared_sites(string, lambda) % 2 == 1) candidates.push_back(index);
    }
  }
  // A term was met once for each site that it shares.
  std::sort(candidates.begin(), candidates.end());
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
}

void Pinner::list_t2(int site, const SiteSet& sites) {
  for (int index : h.terms_on[site]) {
    if (sites.count_removed(h.terms[index].string) == 1) candidates.push_back(index);
  }
}
