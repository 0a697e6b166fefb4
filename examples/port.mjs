// A small port in floats, for Node 18 or later. This file reads the input and speaks the protocol
// of docs/porting.md. Check it with: fermigibbs conform -- node examples/port.mjs

import { createInterface } from "node:readline";
import { Dice } from "./dice.mjs";
import { Removed, criterion, propose, sampleExact, tables, word } from "./exact.mjs";
import { RecordedRun, law } from "./replay.mjs";
import { adjoint, expectation, hermitianString, multiply, negate } from "./strings.mjs";
import { STRUCTURAL_N, advance, sampleStructural, taylorTerms } from "./structural.mjs";

// A beta exactly at its limit is allowed, and may round to just above it.
const ROUNDING = 1e-12;

/** Bad input, as opposed to a bug, which must not pass for a refusal. */
class Refusal extends Error {}

function readNumber(text) {
  const match = /^(-?\d+)(?:\/(\d+))?$/.exec(text);
  const value = match ? Number(match[1]) / Number(match[2] ?? 1) : NaN;
  if (!Number.isFinite(value)) throw new Refusal(`${text} is not an integer or a fraction`);
  return value;
}

function readTerm({ coefficient, sites }, modes) {
  if (sites.length % 2 === 1) throw new Refusal(`[${sites}] has an odd number of sites`);
  if (new Set(sites).size < sites.length) throw new Refusal(`[${sites}] repeats a site`);
  if (!sites.every((site) => Number.isInteger(site) && site >= 0 && site < 2 * modes)) {
    throw new Refusal(`[${sites}] has a site out of range`);
  }
  const c = readNumber(coefficient);
  const string = hermitianString(sites);
  return { lambda: Math.abs(c), G: c < 0 ? negate(string) : string };
}

function readHamiltonian({ modes, terms: listed }) {
  const terms = listed.map((term) => readTerm(term, modes));
  const termsOn = new Map();
  for (const term of terms) {
    for (const site of term.G.sites) {
      if (!termsOn.has(site)) termsOn.set(site, []);
      termsOn.get(site).push(term);
    }
  }
  const neighbours = (a) => new Set(a.G.sites.flatMap((site) => termsOn.get(site))).size - 1;
  const largest = (measure, least) => terms.reduce((most, a) => Math.max(most, measure(a)), least);
  return {
    modes,
    terms,
    termsOn,
    R: largest((a) => a.G.sites.length, 2),
    d: largest(neighbours, 1),
    L: largest((a) => a.lambda, 0),
  };
}

function limits({ terms, R, d, L }) {
  return {
    locality: R,
    degree: d,
    structural: terms.length > 0 ? 1 / (2 * STRUCTURAL_N * R * d * L) : null,
    walk: terms.length > 0 ? 1 / (50 * R * d * d * L) : null,
  };
}

/** A null limit allows every beta >= 0. */
function readBeta(text, limit) {
  const beta = readNumber(text);
  if (beta < 0 || beta > (limit ?? Infinity) * (1 + ROUNDING)) {
    throw new Refusal(`beta = ${text} is not between 0 and ${limit ?? Infinity}`);
  }
  return beta;
}

function readTables({ hamiltonian, beta, kappa: text }) {
  const H = readHamiltonian(hamiltonian);
  const kappa = readNumber(text);
  if (kappa <= 0 || kappa >= 1) throw new Refusal(`kappa = ${text} is not between 0 and 1`);
  return tables(H, readBeta(beta, criterion(H, kappa).limit), kappa);
}

function readRemoved(T, { removed: listed, site }) {
  const removed = new Removed(T.sites);
  for (const x of [...listed, site]) removed.add(x);
  return removed;
}

/** Marsaglia's xorshift128, because Math.random takes no seed. */
function generator(seed) {
  let [x, y, z, w] = [seed, 362436069, 521288629, 88675123];
  const random = () => {
    const t = x ^ (x << 11);
    [x, y, z, w] = [y, z, w, w ^ (w >>> 19) ^ t ^ (t >>> 8)];
    return (w >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 64; i++) random(); // nearby seeds start with nearly the same outputs
  return random;
}

const operations = {
  multiply: ({ left, right }) => multiply(left, right),
  adjoint: ({ string }) => adjoint(string),
  hermitian_string: ({ sites }) => hermitianString(sites),
  expectation: ({ pairs, sites }) => expectation(pairs, sites),
  limits: ({ hamiltonian }) => limits(readHamiltonian(hamiltonian)),

  taylor_terms: ({ hamiltonian, removed, site, t }) =>
    taylorTerms(readHamiltonian(hamiltonian), new Set(removed), site, t),

  steps({ hamiltonian, N, node: { removed, gamma, alpha }, choices }) {
    const H = readHamiltonian(hamiltonian);
    const node = { removed: new Set(removed), least: 0, gamma, alpha: readNumber(alpha) };
    return choices.map((choice) => advance(H, N, node, choice));
  },

  sample_structural({ hamiltonian, beta: text, count, seed }) {
    const H = readHamiltonian(hamiltonian);
    const beta = readBeta(text, limits(H).structural);
    const random = generator(seed);
    return Array.from({ length: count }, () => sampleStructural(H, beta, random));
  },

  sample_exact({ count, seed, ...input }) {
    const T = readTables(input);
    const [removed, dice] = [new Removed(T.sites), new Dice(generator(seed))];
    const merged = new Map();
    for (let drawn = 0; drawn < count; drawn++) {
      const pairs = sampleExact(T, removed, dice).sort((a, b) => a[0] - b[0]);
      let key = "";
      for (const [k, l] of pairs) key += `${k},${l};`;
      if (!merged.has(key)) merged.set(key, { pairs, count: 0 });
      merged.get(key).count++;
    }
    return [...merged.values()];
  },

  criterion(input) {
    const T = readTables(input);
    const { J, limit } = criterion(readHamiltonian(input.hamiltonian), T.kappa);
    return { J, W: 1 + T.w, limit };
  },

  word_law(input) {
    const T = readTables(input);
    const removed = readRemoved(T, input);
    return law((choices) => word(T, removed, input.site, input.length, choices));
  },

  proposal_law({ gamma, longest, ...input }) {
    const T = readTables(input);
    const removed = readRemoved(T, input);
    return law((choices) => {
      // While Gamma is zero the sampler proposes only at busy sites, and w = busy / (2 - busy).
      if (gamma === null && !choices.coin("fresh", T.busy / (2 - T.busy))) return null;
      const proposal = propose(T, removed, input.site, gamma, choices);
      return proposal.gamma && proposal;
    }, longest);
  },

  exact_run({ record, ...input }) {
    const T = readTables(input);
    const steps = [];
    const pairs = sampleExact(T, new Removed(T.sites), new RecordedRun(record, steps, readNumber));
    return { steps, pairs };
  },
};

function answer(op, input) {
  if (op === "hello") {
    return { name: "JavaScript example", numbers: "float", operations: Object.keys(operations) };
  }
  if (!Object.hasOwn(operations, op)) throw new Refusal(`unknown operation ${op}`);
  return operations[op](input);
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, op, input } = JSON.parse(line);
  try {
    console.log(JSON.stringify({ id, result: answer(op, input) }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.log(JSON.stringify({ id, error: error.message }));
  }
}
