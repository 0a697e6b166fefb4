// Algorithm 4.1, in the notation of docs/porting.md. `removed` is a Set of sites, and `random`
// returns uniform floats in [0, 1).

import { IDENTITY, adjoint, hermitianString, isHermitian, multiply, negate } from "./strings.mjs";

export const STRUCTURAL_N = 24;
const OTHER_UPDATES = ["ii", "iii", "iv", "v", "vi", "vii"];
const USE_FIRST = ["ii", "iv", "vi", "vii"];
const USE_SECOND = ["iii", "v", "vi", "vii"];

const pick = (list, random) => list[Math.floor(random() * list.length)];

/** T_1 and T_2: the terms that can extend `string`. `removed` does not yet hold `site`. */
function extensions(H, removed, site, string) {
  // Only the terms nearby are read, so that a step's cost does not grow with the system.
  const insideAt = (x) =>
    (H.termsOn.get(x) ?? []).filter(({ G }) => !G.sites.some((s) => removed.has(s)));
  const anticommutes = (G) => G.sites.filter((s) => string.sites.includes(s)).length % 2 === 1;
  const touching = string.sites.length > 0 ? [...new Set(string.sites.flatMap(insideAt))] : [];
  return [touching.filter(({ G }) => !G.sites.includes(site) && anticommutes(G)), insideAt(site)];
}

// A Taylor term of order s, extended by a member of T_1 or of T_2.
const extendByT1 = ({ string, c }, { G, lambda }, s) => ({
  string: multiply(G, string),
  c: (c * lambda) / (s + 1),
});
const extendByT2 = ({ string, c }, { G, lambda }, s) => ({
  string: negate(multiply(string, G)),
  c: (c * lambda) / (2 * (s + 1)),
});

export function taylorTerms(H, removed, site, t) {
  let terms = [{ string: IDENTITY, c: 1 }];
  for (let s = 0; s < t; s++) {
    terms = terms.flatMap((term) => {
      const [T1, T2] = extensions(H, removed, site, term.string);
      return [...T1.map((a) => extendByT1(term, a, s)), ...T2.map((a) => extendByT2(term, a, s))];
    });
  }
  return terms;
}

/** One draw, which follows a single random branch of `taylorTerms`. */
function draw(H, beta, N, removed, site, random) {
  let t = 1;
  while (random() < 0.5) t++;
  let term = { string: IDENTITY, c: 1 };
  let mu = 1;
  for (let s = 0; s < t; s++) {
    const [T1, T2] = extensions(H, removed, site, term.string);
    const p1 = (2 * s * H.d) / (2 * s * H.d + H.d + 1);
    const [T, p, extend] = random() < p1 ? [T1, p1, extendByT1] : [T2, 1 - p1, extendByT2];
    if (T.length === 0) return null;
    term = extend(term, pick(T, random), s);
    mu *= p / T.length;
  }
  const keep = (term.c * (2 * beta * N * H.R) ** t) / mu;
  return random() < keep ? { t, string: term.string } : null;
}

/** Every site below `node.least` is removed, so the search goes on from there. */
function nextSite(node) {
  const ofGamma = node.gamma?.sites.find((site) => !node.removed.has(site));
  if (ofGamma !== undefined) return ofGamma;
  while (node.removed.has(node.least)) node.least++;
  return node.least;
}

/** The new [Gamma, alpha] under the chosen one of the seven updates. */
function applyUpdate(R, N, { gamma, alpha }, { first, second, update }) {
  if (update === "i") return [gamma, alpha / (1 - 1 / R)];
  const scale = (drawn) => (drawn ? (N * R) ** -drawn.t : 0);
  const left = [first && first.string, scale(first)];
  const middle = [gamma, alpha];
  const right = [second && adjoint(second.string), scale(second)];
  const factors = {
    ii: [left],
    iii: [right],
    iv: [left, middle],
    v: [middle, right],
    vi: [left, right],
    vii: [left, middle, right],
  }[update];
  return [
    multiply(...factors.map(([string]) => string)),
    factors.reduce((product, [, size]) => product * size, 6 * R),
  ];
}

/** The pinning step. All of its randomness is in `choice`. */
function step(H, N, node, choice) {
  const site = nextSite(node);
  let [gamma, alpha] = applyUpdate(H.R, N, node, choice);
  if (gamma === null || !isHermitian(gamma)) {
    return { site, gamma: null, alpha: 0, pair: null, factor: 1 };
  }
  const gone = gamma.sites.filter((s) => s === site || node.removed.has(s));
  let pair = null;
  if (gone.length === 2) {
    pair = choice.sign === 0 ? gone : gone.reverse();
    gamma = multiply(gamma, hermitianString(pair));
  }
  if (gamma.sites.length > 0) return { site, gamma, alpha, pair, factor: 1 };
  return { site, gamma: null, alpha: 0, pair, factor: gamma.power === 0 ? 1 + alpha : 1 - alpha };
}

/** Takes one step and moves `node` on. Both `steps` and the sampler go through here. */
export function advance(H, N, node, choice) {
  const taken = step(H, N, node, choice);
  node.removed.add(taken.site);
  node.gamma = taken.gamma;
  node.alpha = taken.alpha;
  return taken;
}

export function sampleStructural(H, beta, random) {
  const node = { removed: new Set(), least: 0, gamma: null, alpha: 0 };
  const sample = { pairs: [], log_weight: 0 };
  while (node.removed.size < 2 * H.modes) {
    const site = nextSite(node);
    const update = random() < 1 - 1 / H.R ? "i" : pick(OTHER_UPDATES, random);
    // A draw that the update does not use need not be made.
    const drawFor = (updates) =>
      updates.includes(update) ? draw(H, beta, STRUCTURAL_N, node.removed, site, random) : null;
    const { pair, factor } = advance(H, STRUCTURAL_N, node, {
      first: drawFor(USE_FIRST),
      second: drawFor(USE_SECOND),
      update,
      sign: pick([0, 1], random),
    });
    if (pair) sample.pairs.push(pair);
    sample.log_weight += Math.log(factor);
  }
  return sample;
}
