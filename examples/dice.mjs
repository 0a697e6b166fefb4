// The exact sampler's choices, drawn at random. `random` returns uniform floats in [0, 1).

export class Dice {
  constructor(random) {
    this.random = random;
  }

  coin(name, chance) {
    return chance >= 1 || this.random() < chance;
  }

  /** An option with its `chance`, or null with what is left. */
  pick(name, options) {
    let left = this.random();
    for (const option of options) {
      left -= option.chance;
      if (left < 0) return option;
    }
    return null;
  }

  /** The site in a uniform one of `slots` slots, or null if that slot is empty. */
  slot(sites, slots) {
    return sites[Math.floor(this.random() * slots)] ?? null;
  }

  /** The first site from `start` on whose coin of this chance falls heads, or else `end`. */
  firstBusy(chance, start, end) {
    const idle = Math.floor(Math.log(1 - this.random()) / Math.log1p(-chance));
    return chance > 0 ? Math.min(start + idle, end) : end;
  }

  // Only a recorded run has to know where it is.
  attempt() {
    return this;
  }

  ahead() {
    return this;
  }

  report() {}
}
