// Algorithms 1 and 3 on BigInt, from spec/README.md.
//
//   tempsec conform --problem identical --problem lengths -- node spec/candidates/candidate.mjs

import { createInterface } from "node:readline";

// A rational is [numerator, denominator], with a positive denominator.
function rational(text) {
  const [top, bottom = "1"] = String(text).split("/");
  return [BigInt(top), BigInt(bottom)];
}
const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
const times = ([a, b], [c, d]) => [a * c, b * d];
const over = ([a, b], [c, d]) => [a * d, b * c];
const compare = ([a, b], [c, d]) => Number(a * d > c * b) - Number(a * d < c * b);
function plus([a, b], [c, d]) {
  const common = gcd(b, d);
  return [a * (d / common) + c * (b / common), (b / common) * d];
}

// JavaScript compares strings by UTF-16 unit. UTF-8 bytes sort as code points do.
const compareIds = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

// With equal durations, density orders items as value does.
const isBetter = (a, b) =>
  (compare(b.density, a.density) || a.tiebreak - b.tiebreak || compareIds(a.id, b.id)) < 0;

function newCase(start) {
  const seen = [];
  let ends = [];

  function isTentative(item) {
    const better = seen.filter((other) => isBetter(other, item));
    const share = times(item.arrival, rational(start.capacity));
    if (start.problem === "identical") {
      const [top, bottom] = over(share, rational(start.gamma));
      return BigInt(better.length) < top / bottom;
    }
    const length = better.reduce((sum, other) => plus(sum, other.duration), [0n, 1n]);
    return compare(length, times(rational(start.alpha), share)) < 0;
  }

  return (message) => {
    const arrival = rational(message.arrival);
    const duration = rational(message.duration ?? start.gamma);
    const item = { ...message, arrival, duration, density: over(rational(message.value), duration) };
    ends = ends.filter((end) => compare(end, arrival) >= (start.interval === "half_open" ? 1 : 0));
    const accepted = isTentative(item) && ends.length < start.capacity;
    seen.push(item);
    if (accepted) ends.push(plus(arrival, duration));
    return accepted;
  };
}

let decide;
for await (const line of createInterface({ input: process.stdin })) {
  const message = JSON.parse(line);
  if (message.type === "start") decide = newCase(message);
  else console.log(JSON.stringify({ id: message.id, accepted: decide(message) }));
}
