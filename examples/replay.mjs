// Two stand-ins for `Dice`, through which the deterministic operations of docs/porting-exact.md run
// the sampler's own code. One follows every branch, and one follows a record.

/** Retraces a path of answers, then takes the first possible answer and queues the others. */
class Branch {
  constructor({ path, probability }, queue, longest) {
    Object.assign(this, { path, probability, queue, longest, position: 0 });
  }

  choose(chances) {
    if (this.position === this.path.length) {
      const [taken, ...others] = chances
        .map((chance, k) => ({ path: [...this.path, k], probability: this.probability * chance }))
        .filter((_, k) => chances[k] > 0);
      this.queue.push(...others);
      Object.assign(this, taken);
    }
    return this.path[this.position++];
  }

  coin(name, chance) {
    return this.choose([Math.min(chance, 1), 1 - chance]) === 0;
  }

  pick(name, all) {
    const options = name === "move" ? all.filter(({ length }) => length <= this.longest) : all;
    const chances = options.map(({ chance }) => chance);
    const left = chances.reduce((rest, chance) => rest - chance, 1);
    return options[this.choose([...chances, left])] ?? null;
  }

  slot(sites, slots) {
    return this.pick("slot", sites.map((site) => ({ site, chance: 1 / slots })))?.site ?? null;
  }
}

/** The outcomes of `draw(choices)` other than null, one entry for each path. */
export function law(draw, longest = Infinity) {
  const entries = [];
  const queue = [{ path: [], probability: 1 }];
  while (queue.length > 0) {
    const branch = new Branch(queue.pop(), queue, longest);
    const outcome = draw(branch);
    if (outcome) entries.push({ ...outcome, probability: branch.probability });
  }
  return entries;
}

// At a site whose attempts are used up, the proposal is zero and is accepted.
const IDLE = { carry: false, words: [[], []], accept: "0", ahead: [] };

/** The record of a sample or of a look-ahead. Its steps are written to `steps`. */
export class RecordedRun {
  constructor(record, steps, readNumber) {
    Object.assign(this, { waiting: [...record], steps, readNumber });
  }

  firstBusy(chance, start, end) {
    return Math.min(end, ...this.waiting.map(({ site }) => site).filter((site) => site >= start));
  }

  attempt(site) {
    const index = this.waiting.findIndex((attempt) => attempt.site === site);
    const step = { site, ahead: [] };
    if (index < 0) return new RecordedAttempt(IDLE, step, this.readNumber);
    this.steps.push(step);
    return new RecordedAttempt(this.waiting.splice(index, 1)[0], step, this.readNumber);
  }
}

class RecordedAttempt {
  constructor(recorded, step, readNumber) {
    Object.assign(this, { recorded, step, readNumber, letters: recorded.words.flat() });
  }

  coin(name, chance) {
    if (name === "once") return true;
    if (name === "sign") return this.recorded.sign === 1;
    if (name !== "product") return this.readNumber(this.recorded[name]) < chance;
    this.letter = this.letters.shift();
    return this.letter.at === null;
  }

  pick(name, options) {
    const { carry, words: [first, second] } = this.recorded;
    const isRecorded = {
      move: (move) => move.carry === carry && move.length === first.length + second.length,
      split: ({ t1 }) => t1 === first.length,
      term: ({ G }) => String(G.sites) === String(this.letter.term),
    }[name];
    return options.find(isRecorded) ?? null;
  }

  slot(sites) {
    return sites.includes(this.letter.at) ? this.letter.at : null;
  }

  ahead() {
    return new RecordedRun(this.recorded.ahead, this.step.ahead, this.readNumber);
  }

  report({ gamma, pair }, vote, accepted) {
    Object.assign(this.step, { gamma, pair, vote, accepted });
  }
}
