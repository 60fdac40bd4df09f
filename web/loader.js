// Downloads a program with a progress bar, unpacks it and starts it. `load` and `step` are in the page.

const loading = document.getElementById("loading");

async function download(file, step, onProgress) {
  const response = await step(file, fetch(file));
  const refuse = (cause) => Promise.reject(new Error(`${file} could not be loaded: ${cause}.`));
  if (!response.ok) return refuse(`the server answered with status ${response.status}`);
  const [reader, total, chunks] = [response.body.getReader(), Number(response.headers.get("Content-Length")), []];
  for (let received = 0; ; ) {
    const { done, value } = await step(file, reader.read(), () => "its download was cut short");
    if (done) break;
    chunks.push(value);
    received += value.length;
    if (total) onProgress?.(Math.min(received / total, 1));
  }
  const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer());
  if (!bytes.length) return refuse("it is empty");
  // Some hosts answer any unknown address with a page.
  if (/^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 64)))) return refuse("the server sent a web page in its place");
  return bytes;
}

export default async function start(program, { load, step }) {
  if (!document.createElement("canvas").getContext("webgl2")) {
    throw new Error("This page needs WebGL2, which this browser lacks or has switched off.");
  }
  // The program is compressed beforehand, so that it is small on any static host.
  const file = `${program}.wasm.lzma`;
  const [script, unpacker, unpackerBytes, packed] = await Promise.all([
    load(`${program}.js`),
    load("unpack.js"),
    download("unpack_bg.wasm", step),
    download(file, step, (fraction) => (loading.querySelector("progress").value = fraction)),
  ]);
  const damaged = () => "it is cut short or damaged";
  await step("unpack_bg.wasm", unpacker.default({ module_or_path: unpackerBytes }), damaged);
  const bytes = await step(file, (async () => unpacker.unpack(packed))(), damaged);
  await script.default({ module_or_path: bytes }).catch((error) => {
    throw new Error(`${file} could not start: ${error.message}`);
  });
  loading.hidden = true;
  document.querySelector("canvas").focus();
}
