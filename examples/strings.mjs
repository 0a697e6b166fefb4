// Majorana strings. {power, sites} is i^power g[s1] ... g[sk] on increasing sites; null is zero.

export const IDENTITY = { power: 0, sites: [] };

/** i^power times the Majoranas on `sites`, which may come in any order and may repeat. */
function normalOrder(power, sites) {
  const sorted = [];
  for (const site of sites) {
    let place = sorted.length;
    for (; place > 0 && sorted[place - 1] > site; place--) {
      sorted[place] = sorted[place - 1];
      power += 2; // each Majorana passed costs a factor -1
    }
    sorted[place] = site;
    if (place > 0 && sorted[place - 1] === site) sorted.splice(place - 1, 2);
  }
  return { power: power % 4, sites: sorted };
}

export function multiply(...factors) {
  if (factors.includes(null)) return null;
  let power = 0;
  const sites = [];
  for (const factor of factors) {
    power += factor.power;
    for (const site of factor.sites) sites.push(site);
  }
  return normalOrder(power, sites);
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
