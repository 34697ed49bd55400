// Runs wavecert's test vectors: node check_vectors.js FOLDER MODULE
// MODULE exports a function for each file that it can answer, under the file's name, as small_transform.js does.
// It may export its `precision` too: double, single, half, bfloat16 or integer.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const [folder, modulePath] = process.argv.slice(2);
if (!modulePath) {
  console.error("usage: node check_vectors.js FOLDER MODULE");
  process.exit(2);
}
const implementation = require(path.resolve(modulePath));

function parsed(value) {
  if (Array.isArray(value)) return value.map(parsed);
  if (typeof value !== "object") return Number(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, parsed(item)]));
}

// Written so that NaN, a missing value and a wrong length all fail.
function agrees(found, expected, bound) {
  if (typeof expected === "number") return typeof found === "number" && Math.abs(found - expected) <= bound(expected);
  if (Array.isArray(expected) && found?.length !== expected.length) return false;
  return Object.keys(expected).every((key) => agrees(found?.[key], expected[key], bound));
}

const tally = { passed: 0, failed: 0, different: 0, skipped: 0 };
for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".json"))) {
  const file = JSON.parse(fs.readFileSync(path.join(folder, name), "utf8"));
  if (file?.format !== "wavecert-vectors") continue;
  for (const test of file.cases) {
    const tolerance = test.tolerance[implementation.precision ?? "double"];
    const found = tolerance === undefined ? undefined : implementation[file.op]?.(
      { wavelet: test.wavelet, mode: test.mode, ...parsed(test.input ?? {}) },
      file.ladders?.[test.wavelet] ?? parsed(file.filters?.[test.wavelet] ?? {}));
    const bound = (expected) => Number(tolerance) * (file.tolerance === "relative" ? Math.abs(expected) : 1);
    if (found === undefined) tally.skipped++;
    else if (agrees(found, parsed(test.expected), bound)) tally.passed++;
    else if (!test.required) tally.different++;
    else {
      tally.failed++;
      console.log(`FAILED ${test.id}: ${test.reason}`);
    }
  }
}
console.log(Object.entries(tally).map(([word, count]) => `${count} ${word}`).join(", "));
process.exitCode = tally.failed || !tally.passed ? 1 : 0;
