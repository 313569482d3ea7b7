// Written from spec/README.md: Algorithms 1 and 3, exact, with `interval` and `arrival_cdf`.
// Test: tempsec conform --problem identical --problem lengths -- node spec/candidates/candidate.mjs
import { createInterface } from "node:readline";

// A rational is [numerator, denominator], both BigInt, and the denominator is positive.
const gcd = (a, b) => {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const ratio = (p, q) => {
  const divisor = gcd(p, q); // lowest terms keep long sums small
  return [p / divisor, q / divisor];
};
const parse = (number) => [...String(number).split("/"), "1"].slice(0, 2).map(BigInt);
const add = ([a, b], [c, d]) => ratio(a * d + c * b, b * d);
const sub = (x, [c, d]) => add(x, [-c, d]);
const mul = ([a, b], [c, d]) => ratio(a * c, b * d);
const div = (x, [c, d]) => mul(x, [d, c]); // every divisor here is positive
const compare = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));

// Rule 4. In `identical` every duration is gamma, so density ranks as value does.
// UTF-8 bytes sort by code point; JavaScript's own < compares UTF-16 units, and differs.
const isBetter = (a, b) =>
  (compare(b.density, a.density) || a.tiebreak - b.tiebreak || Buffer.compare(a.id, b.id)) < 0;

// F(time), which is time itself unless there is an arrival_cdf.
function share(start, time) {
  const points = (start.arrival_cdf ?? [[0, 0], [1, 1]]).map((point) => point.map(parse));
  const next = points.findIndex(([t], i) => i > 0 && compare(time, t) <= 0);
  const [[t0, f0], [t1, f1]] = points.slice(next - 1);
  return add(f0, mul(sub(f1, f0), div(sub(time, t0), sub(t1, t0))));
}

function isTentative(start, time, better) {
  const room = mul(share(start, time), parse(start.capacity));
  if (start.problem === "identical") {
    const [p, q] = div(room, parse(start.gamma));
    return better.length < p / q; // BigInt division is the floor, as nothing is negative
  }
  const taken = better.map((item) => item.duration).reduce(add, parse(0));
  return compare(taken, mul(parse(start.alpha), room)) < 0;
}

function decide({ start, seen, ends }, message) {
  const time = parse(message.arrival);
  const duration = parse(message.duration ?? start.gamma);
  const density = div(parse(message.value), duration);
  const item = { id: Buffer.from(message.id), tiebreak: message.tiebreak, duration, density };
  const better = seen.filter((other) => isBetter(other, item));
  seen.push(item);
  // No accepted item starts later, so the load peaks now.
  const closed = start.interval !== "half_open";
  const held = ends.filter((end) => (closed ? compare(time, end) <= 0 : compare(time, end) < 0));
  const accepted = held.length < start.capacity && isTentative(start, time, better);
  if (accepted) ends.push(add(time, duration));
  return { id: message.id, accepted };
}

let run;
for await (const line of createInterface({ input: process.stdin })) {
  const message = JSON.parse(line);
  if (message.problem === "packing") throw new Error("Algorithm 2 is not implemented");
  if (message.type === "start") run = { start: message, seen: [], ends: [] };
  else process.stdout.write(JSON.stringify(decide(run, message)) + "\n");
}
