// discrete-wavelets for `wavecert conform --command "node discrete_wavelets_adapter.cjs"`.
// It needs: npm install discrete-wavelets
const readline = require("node:readline");
const wt = require("discrete-wavelets");

const operations = {
  describe: () => ({
    name: "discrete-wavelets",
    version: require("discrete-wavelets/package.json").version,
    wavelets: ["haar", "db2", "db3", "db4", "db5", "db6", "db7", "db8", "db9", "db10"],
    modes: wt.Modes.modes,
    ops: ["wavedec", "waverec"],
  }),
  dwt: ({ signal, wavelet, mode }) => {
    const [approx, detail] = wt.dwt(signal, wavelet, mode);
    return { approx, detail };
  },
  idwt: ({ approx, detail, wavelet }) => ({ signal: wt.idwt(approx, detail, wavelet) }),
  wavedec: ({ signal, wavelet, mode, level }) => ({ coeffs: wt.wavedec(signal, wavelet, mode, level) }),
  waverec: ({ coeffs, wavelet }) => ({ signal: wt.waverec(coeffs, wavelet) }),
};

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  try {
    console.log(JSON.stringify(operations[request.op](request)));
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }
});
