// Runs a test binary for wasm32-unknown-unknown. That target cannot print, and a test that fails
// traps, so its name is in the stack trace.
import { readFileSync } from "node:fs";

Error.stackTraceLimit = 60;
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), {});
const status = instance.exports.main(0, 0);
console.log(status === 0 ? "test result: ok" : `test result: FAILED with status ${status}`);
process.exit(status);
