import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** The origin of an HTTP server on loopback, which ends with the test. */
export async function serve(handle) {
  const server = createServer(handle).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
