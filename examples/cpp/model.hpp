// Majorana strings, the Hamiltonian and the set S. See "Data" in docs/porting.md.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "samplers.hpp"

// i^power times the Majoranas on the sites, which increase. The default is I.
struct String {
  int power = 0;
  std::vector<int> sites;

  int size() const { return sites.size(); }
  bool has(int site) const { return std::binary_search(sites.begin(), sites.end(), site); }
  bool is_scalar() const { return sites.empty(); }
  int sign() const { return power == 0 ? 1 : -1; }  // Of I or -I.
  int adjoint_power() const { return (4 - power + 2 * (size() / 2)) % 4; }
  bool is_hermitian() const { return adjoint_power() == power; }
  void take_adjoint() { power = adjoint_power(); }
  void negate() { power = (power + 2) % 4; }
};

using StringOrZero = std::optional<String>;

String operator*(String left, const String& right);
String pair_string(Pair pair);  // i g[k] g[l]
int shared_sites(const String& left, const String& right);

struct Term {
  double strength;  // lambda_a
  String string;    // G_a, which carries the coefficient's sign
};

struct Hamiltonian {
  explicit Hamiltonian(const Request& request);

  int site_count;  // 2n
  std::vector<Term> terms;
  std::vector<std::vector<int>> terms_on;  // For each site, the indices of the terms on it.
  int locality = 2;                        // R
  int degree = 1;                          // d
  double largest = 0;                      // L
};

// Refuses a beta that is negative or past the limit. With no terms, the limit is infinite.
void check_beta(double beta, double limit);

// S, the sites not yet removed. A step takes its site i out first, and so works on S'. A term on i
// then lies inside S if one of its sites is removed, and any term lies inside S' if none is.
class SiteSet {
 public:
  explicit SiteSet(int site_count) : removed(site_count) {}

  bool has(int site) const { return !removed[site]; }

  int count_removed(const String& string) const {
    int count = 0;
    for (int site : string.sites) count += removed[site];
    return count;
  }

  int count_live(const String& string) const { return string.size() - count_removed(string); }

  // Removes the least site of S, or of the string if there is one, and returns it.
  int remove_next(const StringOrZero& string) {
    if (string) {
      for (int site : string->sites) {
        if (has(site)) return remove(site);
      }
    }
    while (!has(lower_bound)) ++lower_bound;
    return remove(lower_bound);
  }

  void restore(int site) {
    removed[site] = false;
    if (site < lower_bound) lower_bound = site;
  }

 private:
  int remove(int site) {
    removed[site] = true;
    return site;
  }

  std::vector<char> removed;
  int lower_bound = 0;  // Every site below it is removed.
};
