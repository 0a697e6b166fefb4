// The exact sampler, in the notation of docs/porting-exact.md. Every random choice is put to a
// `choices` object: `Dice` in dice.mjs draws it, and replay.mjs enumerates or replays it.

import {
  IDENTITY, adjoint, expectation, hermitianString, isHermitian, multiply, negate,
} from "./strings.mjs";

// Lengths are listed until their share is far below the resolution of a uniform double.
const NEGLIGIBLE = 1e-20;
const ZERO = { gamma: null, pair: null };

const weight = ({ lambda, G }, kappa) => lambda * kappa ** (1 - G.sites.length);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** J, m and the largest beta that this kappa allows, which is null with no terms. */
export function criterion(H, kappa) {
  let J = 0;
  for (const terms of H.termsOn.values()) {
    J = Math.max(J, sum(terms.map((term) => weight(term, kappa))));
  }
  const m = kappa * (H.R - 1);
  return { J, m, limit: J > 0 ? (1 - ((1 + kappa) / 2) ** m) / (m * J) : null };
}

/** Everything that depends only on the input. A list of options gives each one's `chance`. */
export function tables(H, beta, kappa) {
  const { J, m } = criterion(H, kappa);
  const picks = new Map();
  for (const [site, terms] of H.termsOn) {
    picks.set(site, terms.map((term) => ({ G: term.G, chance: weight(term, kappa) / J })));
  }

  // masses[n] is the sum of u[t1] u[t2] over t1 + t2 = n.
  const u = [1];
  const masses = [1];
  for (let n = 0; masses[n] > NEGLIGIBLE * beta * J; n++) {
    u.push((u[n] * beta * J * (1 + 2 * m * n)) / (2 * (n + 1)));
    masses.push((masses[n] * beta * J * (1 + m * n)) / (n + 1));
  }
  const w = sum(masses.slice(1));
  const fresh = masses.map((chance, length) => ({ carry: false, length, chance })).slice(1);
  const carries = masses.map((mass, length) => ({ carry: true, length, chance: kappa * mass }));
  return {
    sites: 2 * H.modes, R: H.R, kappa, m, picks, u, masses, w,
    busy: (2 * w) / (1 + w),
    movesAtBusySite: fresh.map((move) => ({ ...move, chance: w > 0 ? move.chance / w : 0 })),
    movesWithGamma: [...fresh, ...carries].sort((a, b) => a.length - b.length),
  };
}

/** The sites outside S: those below the cursor, and those on the trail, which can be undone. */
export class Removed {
  constructor(sites) {
    this.cursor = 0;
    this.trail = [];
    this.onTrail = new Uint8Array(sites);
  }

  has(site) {
    return site < this.cursor || this.onTrail[site] === 1;
  }

  add(site) {
    this.trail.push(site);
    this.onTrail[site] = 1;
  }

  undoTo(length) {
    while (this.trail.length > length) this.onTrail[this.trail.pop()] = 0;
  }

  live(string) {
    return string.sites.filter((site) => !this.has(site));
  }
}

/** A word and its budget, or null if it fails. `removed` already holds `site`. */
export function word(T, removed, site, length, choices) {
  let string = IDENTITY;
  let budget = 0;
  for (let s = 0; s < length; s++) {
    const product = choices.coin("product", 1 / (1 + 2 * T.m * s));
    const at = product ? site : choices.slot(removed.live(string), s * (T.R - 1));
    if (at === null) return null;
    const G = choices.pick("term", T.picks.get(at) ?? [])?.G;
    if (!G || G.sites.some((x) => x !== at && removed.has(x))) return null;
    if (product) {
      string = negate(multiply(string, G));
      budget += G.sites.length - 1;
    } else {
      // Each shared site could have led to this term, so it is kept once in `shared` times.
      const shared = G.sites.filter((x) => string.sites.includes(x)).length;
      if (shared % 2 === 0 || !choices.coin("once", 1 / shared)) return null;
      string = multiply(G, string);
      budget += G.sites.length - 2;
    }
  }
  return { string, budget };
}

/** The ways to share `length` letters between the two words. */
function splits({ u, masses }, length) {
  const options = [];
  for (let t1 = 0; t1 <= length; t1++) {
    options.push({ t1, chance: (u[t1] * u[length - t1]) / masses[length] });
  }
  return options;
}

/** Gamma' and the pair that is pinned. While Gamma is zero, the site is known to be busy. */
export function propose(T, removed, site, gamma, choices) {
  const move = choices.pick("move", gamma ? T.movesWithGamma : T.movesAtBusySite);
  const split = move && choices.pick("split", splits(T, move.length));
  if (!split) return ZERO;
  const first = word(T, removed, site, split.t1, choices);
  const second = first && word(T, removed, site, move.length - split.t1, choices);
  if (!second) return ZERO;

  const middle = move.carry ? gamma : IDENTITY;
  const proposed = multiply(first.string, middle, adjoint(second.string));
  if (!isHermitian(proposed)) return ZERO;
  const budget = first.budget + removed.live(middle).length + second.budget;
  if (!choices.coin("keep", T.kappa ** (budget - removed.live(proposed).length))) return ZERO;

  const pair = proposed.sites.filter((x) => removed.has(x));
  if (pair.length < 2) return { gamma: proposed, pair: null };
  if (choices.coin("sign", 1 / 2)) pair.reverse();
  return { gamma: multiply(proposed, hermitianString(pair)), pair };
}

/** The mean of a Hermitian string, with its sign, in the matching state of `pairs`. */
function mean(pairs, string) {
  const sign = string.power === hermitianString(string.sites).power ? 1 : -1;
  return sign * expectation(pairs, string.sites) || 0; // never -0
}

/** 0, 1 or -1, with the mean kappa^live times that of Gamma' in the Gibbs state of what is left. */
function vote(T, removed, gamma, choices) {
  if (gamma === null || gamma.sites.some((x) => removed.has(x))) return 0;
  if (gamma.sites.length === 0) return mean([], gamma);
  if (!choices.coin("look", T.kappa ** gamma.sites.length)) return 0;
  return lookAhead(T, removed, gamma, choices.ahead());
}

/**
 * One proposal at `site`. If it is accepted, the site stays removed, its pair joins `pairs` and
 * the new Gamma is returned. Otherwise nothing has changed, and `gamma` is returned.
 */
function attempt(T, removed, site, gamma, pairs, run) {
  const choices = run.attempt(site);
  const before = removed.trail.length;
  removed.add(site);
  const proposal = propose(T, removed, site, gamma, choices);
  const v = vote(T, removed, proposal.gamma, choices);
  const accepted = choices.coin("accept", (1 + v) / 2);
  choices.report(proposal, v, accepted);
  if (!accepted) {
    removed.undoTo(before);
    return gamma;
  }
  if (proposal.pair) pairs.push(proposal.pair);
  return proposal.gamma?.sites.length > 0 ? proposal.gamma : null;
}

/** Runs the sampler on what is left, until the target's mean in the pairs drawn is settled. */
function lookAhead(T, removed, target, run) {
  const before = removed.trail.length;
  const pairs = [];
  let gamma = null;
  for (;;) {
    const inside = pairs.filter((pair) => pair.every((x) => target.sites.includes(x))).flat();
    const unpaired = target.sites.filter((x) => !inside.includes(x));
    const lost = (x) => removed.has(x) && !gamma?.sites.includes(x);
    if (unpaired.length === 0 || unpaired.some(lost)) break;
    const [site] = removed.live(gamma ?? target); // Gamma's sites come before the target's
    if (gamma === null && run.firstBusy(T.busy, site, site + 1) !== site) break;
    gamma = attempt(T, removed, site, gamma, pairs, run);
  }
  removed.undoTo(before);
  return mean(pairs, target);
}

/** The pairs of one sample. `removed` starts and ends empty, so that samples can share it. */
export function sampleExact(T, removed, run) {
  const pairs = [];
  let gamma = null;
  for (;;) {
    if (gamma === null) {
      removed.cursor = run.firstBusy(T.busy, removed.cursor, T.sites);
      if (removed.cursor === T.sites) break;
      if (removed.has(removed.cursor)) {
        removed.cursor++;
        continue;
      }
    }
    const site = gamma ? removed.live(gamma)[0] : removed.cursor;
    gamma = attempt(T, removed, site, gamma, pairs, run);
  }
  removed.undoTo(0);
  removed.cursor = 0;
  return pairs;
}
