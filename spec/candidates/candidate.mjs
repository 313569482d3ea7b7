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

// The first place in a sorted list at which a test holds.
function firstPlace(list, holds) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(list[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

function isTentative(run, time, item) {
  const { start, seen } = run;
  const place = firstPlace(seen, (other) => isBetter(item, other));
  seen.splice(place, 0, item);
  const room = mul(share(start, time), parse(start.capacity));
  if (start.problem === "identical") {
    const [p, q] = div(room, parse(start.gamma));
    return place < p / q; // BigInt division is the floor, as nothing is negative
  }
  // Rule 7, by adjusting the last answer: the best `count` items, which last `length` in all.
  const isShort = (length) => compare(length, mul(parse(start.alpha), room)) < 0;
  if (place < run.count) [run.count, run.length] = [run.count + 1, add(run.length, item.duration)];
  while (run.count < seen.length && isShort(run.length))
    run.length = add(run.length, seen[run.count++].duration);
  while (run.count && !isShort(sub(run.length, seen[run.count - 1].duration)))
    run.length = sub(run.length, seen[--run.count].duration);
  return place < run.count;
}

function decide(run, message) {
  const { start, ends } = run;
  const time = parse(message.arrival);
  const duration = parse(message.duration ?? start.gamma);
  const density = div(parse(message.value), duration);
  const item = { id: Buffer.from(message.id), tiebreak: message.tiebreak, duration, density };
  // No accepted item starts later, so the load peaks now.
  const closed = start.interval !== "half_open";
  const holds = (end) => (closed ? compare(time, end) <= 0 : compare(time, end) < 0);
  const held = ends.length - firstPlace(ends, holds);
  const accepted = isTentative(run, time, item) && held < start.capacity;
  const end = add(time, duration);
  if (accepted) ends.splice(firstPlace(ends, (other) => compare(end, other) < 0), 0, end);
  return { id: message.id, accepted };
}

let run;
for await (const line of createInterface({ input: process.stdin })) {
  const message = JSON.parse(line);
  if (message.problem === "packing") throw new Error("Algorithm 2 is not implemented");
  if (message.type === "start")
    run = { start: message, seen: [], ends: [], count: 0, length: parse(0) };
  else process.stdout.write(JSON.stringify(decide(run, message)) + "\n");
}
