// "Draws" and "The pinning step" of docs/porting.md.
#pragma once

#include "dice.hpp"
#include "model.hpp"

// If two sites of Gamma are removed, pins them with a random sign, and takes them out of Gamma.
std::optional<Pair> pin(String& gamma, const SiteSet& sites, Dice& dice);

// A Gamma with its alpha, or a drawn Lambda with its scale b. The default is zero.
struct ScaledString {
  StringOrZero string;
  double scale = 0;
};

struct Step {
  int site = 0;
  ScaledString gamma;
  std::optional<Pair> pair;
  double factor = 1;
};

class Pinner {
 public:
  Pinner(const Hamiltonian& h, double beta, int n, int t_max, Dice& dice)
      : h(h), beta(beta), nr(n * h.locality), t_max(t_max), dice(dice) {}

  // Takes one step from Gamma, and removes its site from the set.
  Step step(const ScaledString& gamma, SiteSet& sites);

 private:
  ScaledString update(const ScaledString& gamma, int choice, int site, const SiteSet& sites);
  ScaledString draw(int site, const SiteSet& sites);
  void list_t1(const String& lambda, const SiteSet& sites);
  void list_t2(int site, const SiteSet& sites);

  const Hamiltonian& h;
  const double beta;
  const double nr;  // N R
  const int t_max;
  Dice& dice;
  std::vector<int> candidates;  // T_1 or T_2. It is kept here to save allocations.
};
