// Runs wavecert's test vectors: node check_vectors.js FOLDER MODULE
// MODULE exports any of filters, dwt, idwt, wavedec, waverec, dwt2 and idwt2, as small_transform.js does.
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
for (const op of ["filters", "dwt", "idwt", "wavedec", "waverec", "dwt2", "idwt2"]) {
  const file = JSON.parse(fs.readFileSync(path.join(folder, `${op}.json`), "utf8"));
  for (const test of file.cases) {
    const request = { wavelet: test.wavelet, mode: test.mode, ...parsed(test.input ?? {}) };
    const found = implementation[op]?.(request, parsed(file.filters?.[test.wavelet] ?? {}));
    const tolerance = Number(test.tolerance[implementation.precision ?? "double"]);
    const bound = (expected) => tolerance * (file.tolerance === "relative" ? Math.abs(expected) : 1);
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
