// Solves problems with the npm package highs, one after another, until its
// input ends. Its argument is the package's folder.
//
// A request is a length, that many bytes of JSON, and raw arrays, as node.go
// writes them. The reply is lines of JSON, the last with "status" or "error".
// All reading and writing blocks, since nothing else runs during a solve.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

// V8 compiles hot WebAssembly a second time, on other threads. At its default budget that
// takes over a second of processor time from the search, mostly for code that is soon done.
require("node:v8").setFlagsFromString("--wasm-tiering-budget=100000000");

// transfer calls fs.readSync or fs.writeSync until all the bytes have passed.
function transfer(operation, descriptor, bytes) {
  for (let done = 0; done < bytes.length; ) {
    const count = operation(descriptor, bytes, done, bytes.length - done);
    if (count === 0) process.exit(0);
    done += count;
  }
}

function send(message) {
  transfer(fs.writeSync, 1, Buffer.from(JSON.stringify(message) + "\n"));
}

function readArray(Type, length) {
  const array = new Type(length);
  transfer(fs.readSync, 0, new Uint8Array(array.buffer));
  return array;
}

function readRequest() {
  const text = readArray(Uint8Array, readArray(Int32Array, 1)[0]);
  const { numCols, numRows, entries, warm, options } = JSON.parse(Buffer.from(text).toString());
  const data = {
    numCols,
    numRows,
    colCost: readArray(Float64Array, numCols),
    colLower: readArray(Float64Array, numCols),
    colUpper: readArray(Float64Array, numCols),
    integrality: readArray(Int32Array, numCols),
    rowLower: readArray(Float64Array, numRows),
    rowUpper: readArray(Float64Array, numRows),
    matrix: {
      format: "csr",
      numCols,
      numRows,
      starts: readArray(Int32Array, numRows + 1),
      indices: readArray(Int32Array, entries),
      values: readArray(Float64Array, entries),
    },
  };
  return { data, options, start: warm ? readArray(Float64Array, numCols) : null };
}

function solve(highs, { data, options, start }) {
  const { callbackType, modelStatus } = highs.constants;
  const model = highs.createModel();
  model.options.set({ output_flag: false, ...options });
  model.passModel(data);
  if (start) model.setSolution({ colValue: start });
  let bound = -Infinity;
  const code = model.run({
    [callbackType.mipImprovingSolution](event) {
      send({ values: Array.from(event.data.mip_solution) });
    },
    [callbackType.mipInterrupt](event) {
      const next = event.data.mip_dual_bound;
      if (Number.isFinite(next) && Math.ceil(next) > Math.ceil(bound)) send({ bound: (bound = next) });
    },
  }).modelStatus;
  const reply = { status: Object.keys(modelStatus).find((name) => modelStatus[name] === code) ?? `code ${code}` };
  if (code === modelStatus.optimal) reply.values = Array.from(model.getSolution().colValue);
  model.dispose();
  return reply;
}

async function main() {
  const highs = await require(path.join(process.argv[1], "build", "highs.js"))();
  for (;;) send(solve(highs, readRequest()));
}

// After an error the WebAssembly instance cannot be trusted, so the process ends.
main().catch((error) => {
  send({ error: String(error?.message ?? error).split("\n")[0] });
  process.exit(1);
});
