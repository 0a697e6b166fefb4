// The exact sampler of docs/porting-exact.md.
#include <stdexcept>

#include "pinning.hpp"

namespace {

struct Word {
  String string;
  int budget = 0;
};

struct Proposal {  // The default is zero.
  StringOrZero gamma;
  std::optional<Pair> pair;
};

class ExactSampler {
 public:
  ExactSampler(const Request& request, double kappa)
      : h(request), kappa(kappa), m(kappa * (h.locality - 1)), dice{request.seed} {
    for (const Term& term : h.terms) {
      weights.push_back(term.strength * std::pow(kappa, 1 - term.string.size()));
    }
    for (const std::vector<int>& indices : h.terms_on) {
      double sum = 0;
      for (int index : indices) sum += weights[index];
      if (sum > j) j = sum;
    }
    check_beta(request.beta, -std::expm1(m * std::log((1 + kappa) / 2)) / (m * j));
    beta_j = request.beta * j;
    w = std::exp(-std::log1p(-beta_j * m) / m);
    if (!std::isfinite(w)) throw std::invalid_argument("W cannot be computed in doubles");
  }

  Sample sample() {
    Sample result;
    sites = SiteSet(h.site_count);
    StringOrZero gamma;
    for (int removed = 0; removed < h.site_count; ++removed) {
      const int site = sites.remove_next(gamma);
      if (const auto pair = round(site, gamma)) result.pairs.push_back(*pair);
    }
    return result;
  }

 private:
  // Proposes at the site just removed until it accepts. Updates Gamma, and returns the new pair.
  std::optional<Pair> round(int site, StringOrZero& gamma) {
    while (true) {
      Proposal proposal;
      if (!gamma) {
        const bool busy = dice.chance(2 * (w - 1) / w);
        if (!busy) return std::nullopt;
        proposal = propose(site, nullptr);
      } else {
        const double kind = dice.uniform();
        if (kind < w - 1) {
          proposal = propose(site, nullptr);
        } else if (kind < w - 1 + kappa * w) {
          proposal = propose(site, &*gamma);
        }
      }
      const int v = vote(proposal.gamma);
      if (!dice.chance((1 + v) / 2.0)) continue;
      gamma = std::move(proposal.gamma);
      if (gamma && gamma->is_scalar()) gamma.reset();
      return proposal.pair;
    }
  }

  // A carry of the given Gamma, or without one a fresh proposal.
  Proposal propose(int site, const String* carried) {
    const auto [first_length, second_length] = draw_lengths(carried != nullptr);
    std::optional<Word> first = draw_word(site, first_length);
    if (!first) return {};
    std::optional<Word> second = draw_word(site, second_length);
    if (!second) return {};
    String gamma = std::move(first->string);
    int budget = first->budget + second->budget;
    if (carried) {
      gamma = std::move(gamma) * *carried;
      budget += sites.count_live(*carried);
    }
    second->string.take_adjoint();
    gamma = std::move(gamma) * second->string;
    if (!gamma.is_hermitian()) return {};
    if (!dice.chance(std::pow(kappa, budget - sites.count_live(gamma)))) return {};
    const std::optional<Pair> pair = pin(gamma, sites, dice);
    return {std::move(gamma), pair};
  }

  // (t1, t2), with a probability in proportion to u_t1 u_t2.
  std::pair<int, int> draw_lengths(bool both_may_be_empty) {
    int total = both_may_be_empty ? 0 : 1;
    double mass = both_may_be_empty ? 1 : beta_j;  // c_total
    double left = dice.uniform() * (both_may_be_empty ? w : w - 1);
    const double resolution = 1e-18;
    while (left >= mass && mass > resolution) {
      left -= mass;
      mass *= beta_j * (1 + m * total) / (total + 1);
      ++total;
    }
    // Dealing out the letters by Polya's urn gives t1 the probability u_t1 u_(n - t1) / c_n.
    int first = 0;
    for (int dealt = 0; dealt < total; ++dealt) {
      first += dice.chance((1 + 2 * m * first) / (2 + 2 * m * dealt));
    }
    return {first, total - first};
  }

  std::optional<Word> draw_word(int site, int length) {
    Word word;
    for (int s = 0; s < length; ++s) {
      const bool product = dice.chance(1 / (1 + 2 * m * s));
      const bool added = product ? add_product(word, site) : add_commutator(word, s);
      if (!added) return std::nullopt;
    }
    return word;
  }

  bool add_product(Word& word, int site) {
    const String* term = pick_at(site);
    if (!term || sites.count_removed(*term) != 1) return false;
    word.string = std::move(word.string) * *term;
    word.string.negate();
    word.budget += term->size() - 1;
    return true;
  }

  bool add_commutator(Word& word, int letters) {
    const String* term = nullptr;
    int slot = dice.below(letters * (h.locality - 1));
    for (int site : word.string.sites) {
      if (!sites.has(site)) continue;
      if (slot == 0) term = pick_at(site);
      --slot;
    }
    if (!term || sites.count_removed(*term) != 0) return false;
    const int shared = shared_sites(*term, word.string);
    if (shared % 2 == 0 || !dice.chance(1.0 / shared)) return false;
    word.string = *term * word.string;
    word.budget += term->size() - 2;
    return true;
  }

  // G_a for a term on the site, or null if the pick fails.
  const String* pick_at(int site) {
    double left = dice.uniform() * j;
    for (int index : h.terms_on[site]) {
      left -= weights[index];
      if (left < 0) return &h.terms[index].string;
    }
    return nullptr;
  }

  int vote(const StringOrZero& gamma) {
    if (!gamma || sites.count_removed(*gamma) > 0) return 0;
    if (gamma->is_scalar()) return gamma->sign();
    return dice.chance(std::pow(kappa, gamma->size())) ? look_ahead(gamma) : 0;
  }

  // Each pair inside the target is multiplied into it, so what is left of it is still uncovered.
  int look_ahead(StringOrZero target) {
    std::vector<int> removed;
    StringOrZero gamma;
    while (!target->is_scalar() && can_be_covered(*target, gamma)) {
      const int site = sites.remove_next(gamma ? gamma : target);
      removed.push_back(site);
      const std::optional<Pair> pair = round(site, gamma);
      if (pair && target->has(pair->first) && target->has(pair->second)) {
        target = pair_string(*pair) * *target;
      }
    }
    for (int site : removed) sites.restore(site);
    return target->is_scalar() ? target->sign() : 0;
  }

  bool can_be_covered(const String& target, const StringOrZero& gamma) const {
    for (int site : target.sites) {
      if (!sites.has(site) && !(gamma && gamma->has(site))) return false;
    }
    return true;
  }

  const Hamiltonian h;
  const double kappa;
  const double m;
  std::vector<double> weights;  // Of the terms.
  double j = 0;
  double beta_j = 0;
  double w = 1;
  Dice dice;
  SiteSet sites{0};
};

}  // namespace

std::vector<Sample> sample_exact(const Request& request, double kappa) {
  if (kappa <= 0 || kappa >= 1) throw std::invalid_argument("kappa must be between 0 and 1");
  ExactSampler sampler(request, kappa);
  std::vector<Sample> samples(request.count);
  for (Sample& sample : samples) sample = sampler.sample();
  return samples;
}
