// A wavelet transform written from the definitions in the vector files. Put your own in its place.
// Each function gets a request, and the wavelet's filters from the file. To skip a case, return undefined.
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

module.exports = { dwt, idwt, wavedec, waverec, dwt2, idwt2 };
