// Majorana strings. {power, sites} is i^power g[s1] ... g[sk] on increasing sites; null is zero.

export const IDENTITY = { power: 0, sites: [] };

/** i^power times the Majoranas on `sites`, which may come in any order and may repeat. */
function normalOrder(power, sites) {
  const sorted = [];
  for (const site of sites) {
    let place = sorted.length;
    while (place > 0 && sorted[place - 1] > site) place--;
    power += 2 * (sorted.length - place); // each Majorana passed costs a factor -1
    if (sorted[place - 1] === site) sorted.splice(place - 1, 1);
    else sorted.splice(place, 0, site);
  }
  return { power: power % 4, sites: sorted };
}

export function multiply(...factors) {
  if (factors.includes(null)) return null;
  const power = factors.reduce((sum, factor) => sum + factor.power, 0);
  return normalOrder(power, factors.flatMap((factor) => factor.sites));
}

export function negate(string) {
  return { power: (string.power + 2) % 4, sites: string.sites };
}

export function adjoint(string) {
  return string && normalOrder(4 - string.power, [...string.sites].reverse());
}

export function isHermitian(string) {
  return adjoint(string).power === string.power;
}

export function hermitianString(sites) {
  return normalOrder(sites.length / 2, sites);
}

/** The mean of the Hermitian string on `sites` in the matching state of `pairs`. */
export function expectation(pairs, sites) {
  // Only the identity has a trace, so only the product of the pairs inside the string counts.
  const inside = pairs.filter((pair) => pair.every((site) => sites.includes(site)));
  const product = multiply(hermitianString(sites), ...inside.map(hermitianString));
  if (product.sites.length > 0) return 0;
  return product.power === 0 ? 1 : -1;
}
