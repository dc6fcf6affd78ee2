// The least that judging can cost: the same requests, with nothing checked or stored.
const [url, calls, concurrency] = process.argv.slice(2);
let sent = 0;

async function lane() {
  while (sent++ < Number(calls)) {
    const body = JSON.stringify({ model: "bench", messages: [{ role: "user", content: `Is this right? ${sent}` }] });
    const headers = { "content-type": "application/json" };
    await (await fetch(`${url}/chat/completions`, { method: "POST", headers, body })).json();
  }
}

await Promise.all(Array.from({ length: Number(concurrency) }, lane));
