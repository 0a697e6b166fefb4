#include "model.hpp"

#include <cmath>
#include <stdexcept>

String operator*(String left, const String& right) {
  left.power = (left.power + right.power) % 4;
  if (left.is_scalar()) return {left.power, right.sites};
  left.sites.reserve(left.size() + right.size());
  for (int site : right.sites) {
    // The new Majorana anticommutes past every greater one, and cancels against its equal.
    const auto greater = std::upper_bound(left.sites.begin(), left.sites.end(), site);
    if ((left.sites.end() - greater) % 2 == 1) left.negate();
    if (greater != left.sites.begin() && *(greater - 1) == site) {
      left.sites.erase(greater - 1);
    } else {
      left.sites.insert(greater, site);
    }
  }
  return left;
}

String pair_string(Pair pair) {
  const auto [k, l] = pair;
  return k < l ? String{1, {k, l}} : String{3, {l, k}};
}

int shared_sites(const String& left, const String& right) {
  int count = 0;
  for (int site : left.sites) count += right.has(site);
  return count;
}

Hamiltonian::Hamiltonian(const Request& request)
    : site_count(2 * request.modes), terms_on(site_count) {
  for (const InputTerm& input : request.terms) {
    Term term{std::abs(input.coefficient), String{0, input.sites}};
    term.string.power = (term.string.size() / 2) % 4;
    if (input.coefficient < 0) term.string.negate();
    for (int site : input.sites) terms_on[site].push_back(terms.size());
    if (term.string.size() > locality) locality = term.string.size();
    if (term.strength > largest) largest = term.strength;
    terms.push_back(std::move(term));
  }
  std::vector<const Term*> last_counted_for(terms.size());
  for (const Term& term : terms) {
    int neighbours = -1;  // The term meets itself too.
    for (int site : term.string.sites) {
      for (int other : terms_on[site]) {
        if (last_counted_for[other] != &term) ++neighbours;
        last_counted_for[other] = &term;
      }
    }
    if (neighbours > degree) degree = neighbours;
  }
}

void check_beta(double beta, double limit) {
  const double rounding = 1e-12;
  if (beta < 0) throw std::invalid_argument("beta is negative");
  if (beta > limit * (1 + rounding)) throw std::invalid_argument("beta is past the limit");
}
