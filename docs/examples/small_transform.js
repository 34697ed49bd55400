// A wavelet transform written from the definitions in the vector files. Put your own in its place.
// Each function gets a request, and the wavelet's filters or ladder from the file. To skip a case, return undefined.
"use strict";

const mod = (i, n) => ((i % n) + n) % n;

function sample(x, i, mode) {
  const n = x.length;
  if (i >= 0 && i < n) return x[i];
  const [end, inner] = i < 0 ? [0, 1] : [n - 1, n - 2];
  const mirrored = 2 * end - i;
  const half = i < 0 ? -1 : 1; // moves the mirror out by half a sample
  switch (mode) {
    case "zero": return 0;
    case "constant": return x[end];
    case "periodic": return x[mod(i, n)];
    case "periodization": return x[Math.min(mod(i, n + (n % 2)), n - 1)];
    case "smooth": return n === 1 ? x[0] : x[end] + Math.abs(i - end) * (x[end] - x[inner]);
    case "symmetric": return sample(x, mirrored + half, mode);
    case "antisymmetric": return -sample(x, mirrored + half, mode);
    case "reflect": return sample(x, mirrored, mode);
    case "antireflect": return 2 * x[end] - sample(x, mirrored, mode);
  }
}

function dwt({ signal, mode }, { dec_lo, dec_hi }) {
  const F = dec_lo.length;
  const [phase, padding] = mode === "periodization" ? [F / 2, 1] : [1, F - 1];
  const band = (taps) =>
    Array.from({ length: (signal.length + padding) >> 1 }, (_, k) =>
      taps.reduce((sum, tap, j) => sum + tap * sample(signal, 2 * k + phase - j, mode), 0));
  return { approx: band(dec_lo), detail: band(dec_hi) };
}

function idwt({ approx, detail, mode }, { rec_lo, rec_hi }) {
  const F = rec_lo.length;
  const wraps = mode === "periodization";
  const signal = new Array(2 * detail.length + (wraps ? 0 : 2 - F)).fill(0);
  detail.forEach((_, k) => {
    for (let j = 0; j < F; j++) {
      const n = wraps ? mod(2 * k + j + 1 - F / 2, signal.length) : 2 * k + j + 2 - F;
      if (n in signal) signal[n] += approx[k] * rec_lo[j] + detail[k] * rec_hi[j];
    }
  });
  return { signal };
}

function wavedec({ signal, mode, level }, filters) {
  if (level === 0) return { coeffs: [signal] };
  const { approx, detail } = dwt({ signal, mode }, filters);
  return { coeffs: [...wavedec({ signal: approx, mode, level: level - 1 }, filters).coeffs, detail] };
}

function waverec({ coeffs, mode }, filters) {
  return { signal: coeffs.reduce((approx, detail) => idwt({ approx, detail, mode }, filters).signal) };
}

const transposed = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));

function dwt2({ signal, mode }, filters) {
  const split = (rows) => {
    const bands = rows.map((row) => dwt({ signal: row, mode }, filters));
    return ["approx", "detail"].map((key) => transposed(bands.map((band) => band[key])));
  };
  const [approx, ...details] = split(signal).flatMap(split);
  return { coeffs: [approx, details] };
}

function idwt2({ coeffs: [low, [horizontal, vertical, diagonal]], mode }, filters) {
  const join = (approx, detail) =>
    transposed(approx.map((row, i) => idwt({ approx: row, detail: detail[i], mode }, filters).signal));
  return { signal: join(join(low, vertical), join(horizontal, diagonal)) };
}

function wavedec2({ signal, mode, level }, filters) {
  if (level === 0) return { coeffs: [signal] };
  const [coarse, triple] = dwt2({ signal, mode }, filters).coeffs;
  return { coeffs: [...wavedec2({ signal: coarse, mode, level: level - 1 }, filters).coeffs, triple] };
}

const trimmed = (x, like) => (Array.isArray(like) ? like.map((item, i) => trimmed(x[i], item)) : x);

function waverec2({ coeffs, mode }, filters) {
  const undo = (low, triple) => idwt2({ coeffs: [trimmed(low, triple[0]), triple], mode }, filters).signal;
  return { signal: coeffs.reduce(undo) };
}

// Applies f, which takes lines and gives lines, along one axis of arrays of one shape.
function along(axis, arrays, f) {
  if (axis > 0) return transposed(transposed(arrays).map((items) => along(axis - 1, items, f)));
  return Array.isArray(arrays[0][0]) ? along(1, arrays.map(transposed), f).map(transposed) : f(...arrays);
}

function wavedecn({ signal, mode, level, axes }, filters) {
  if (level === 0) return { coeffs: [signal] };
  const split = (line) => Object.values(dwt({ signal: line, mode }, filters));
  let bands = [["", signal]];
  for (const axis of axes) {
    bands = bands.flatMap(([key, x]) => along(axis, [x], split).map((band, i) => [key + "ad"[i], band]));
  }
  const { coeffs } = wavedecn({ signal: bands.shift()[1], mode, level: level - 1, axes }, filters);
  return { coeffs: [...coeffs, Object.fromEntries(bands)] };
}

function waverecn({ coeffs, mode, axes }, filters) {
  const join = (approx, detail) => [idwt({ approx, detail, mode }, filters).signal];
  const undo = (low, bands) => {
    const band = (key) =>
      key.length < axes.length
        ? along(axes[key.length], [band(key + "a"), band(key + "d")], join)[0]
        : bands[key] ?? trimmed(low, Object.values(bands)[0]);
    return band("");
  };
  return { signal: coeffs.reduce(undo) };
}

// Tap j meets the sample that is place(j, F) spacings ahead.
const circular = (x, taps, spacing, place) =>
  x.map((_, n) => taps.reduce((total, tap, j) => total + tap * x[mod(n + spacing * place(j, taps.length), x.length)], 0));

const undecimated = (scale, place) => ({ signal, level }, { dec_lo, dec_hi }) => {
  const coeffs = [signal];
  for (let l = 0; l < level; l++) {
    coeffs.splice(0, 1, ...[dec_lo, dec_hi].map((taps) => circular(coeffs[0], taps, 2 ** l, place).map((x) => x * scale)));
  }
  return { coeffs };
};

const undecimatedInverse = (scale, place) => ({ coeffs }, { rec_lo, rec_hi }) => ({
  signal: coeffs.reduce((approx, detail, i) => {
    const spacing = 2 ** (coeffs.length - 1 - i);
    const high = circular(detail, rec_hi, spacing, place);
    return circular(approx, rec_lo, spacing, place).map((low, n) => (low + high[n]) * scale);
  }),
});

const swt = undecimated(1, (j, F) => F / 2 - j);
const iswt = undecimatedInverse(1 / 2, (j, F) => F / 2 - 1 - j);
const modwt = undecimated(Math.SQRT1_2, (j, F) => j + 1 - F);
const imodwt = undecimatedInverse(Math.SQRT1_2, (j) => j);

function packets({ signal, mode, level }, filters) {
  let nodes = [signal];
  while (level--) nodes = nodes.flatMap((node) => Object.values(dwt({ signal: node, mode }, filters)));
  return { nodes };
}

function dwt_adjoint({ approx, detail, length, mode }, filters) {
  const dot = (a, b) => a.reduce((total, x, k) => total + x * b[k], 0);
  const line = (f) => Array.from({ length }, (_, n) => f(n));
  const columns = line((n) => dwt({ signal: line((i) => Number(i === n)), mode }, filters));
  return { signal: columns.map((column) => dot(approx, column.approx) + dot(detail, column.detail)) };
}

function lift(x, { band, sign, weights, shift, offset, first }, mode, direction) {
  const nearest = (i) => (i < 0 ? nearest(i + 2) : x[i] ?? nearest(i - 2));
  const at = (i) => (mode === "constant" ? nearest(i) : sample(x, i, mode));
  for (let n = band; n < x.length; n += 2) {
    const total = weights.reduce((total, weight, i) => total + weight * at(n + first + 2 * i), offset);
    x[n] += direction * sign * Math.floor(total / 2 ** shift);
  }
}

function integer_wavedec({ signal, mode, level }, { steps, bit_shift }) {
  const coeffs = [signal];
  while (level--) {
    const x = coeffs[0].map((value) => value << bit_shift);
    for (const step of steps) lift(x, step, mode, 1);
    coeffs.splice(0, 1, ...[0, 1].map((parity) => x.filter((_, n) => n % 2 === parity)));
  }
  return { coeffs };
}

function integer_waverec({ coeffs, mode }, { steps, bit_shift }) {
  const undo = (even, odd) => {
    const x = even.flatMap((value, k) => (k < odd.length ? [value, odd[k]] : [value]));
    for (const step of [...steps].reverse()) lift(x, step, mode, -1);
    return x.map((value) => Math.round(value / 2 ** bit_shift));
  };
  return { signal: coeffs.reduce(undo) };
}

// It has no integer transform of images and no boundary rows, so those files are skipped.
module.exports = {
  dwt, idwt, wavedec, waverec, dwt2, idwt2, wavedec2, waverec2, wavedecn, waverecn,
  swt, iswt, modwt, imodwt, packets, dwt_adjoint, integer_wavedec, integer_waverec,
};
