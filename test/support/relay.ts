import { once } from "node:events";
import net from "node:net";
import { onTestFinished } from "vitest";

/** Stands before a loopback service for one test, and can make it go away and come back. */
export async function relayTo(address: string) {
  const url = new URL(address);
  const port = Number(url.port);
  const sockets = new Set<net.Socket>();
  let isCut = false;
  const server = net.createServer((near) => {
    if (isCut) return near.resetAndDestroy();
    const far = net.connect(port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
      from.pipe(to);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  url.port = String((server.address() as net.AddressInfo).port);
  return { url: url.href, cut, mend: () => void (isCut = false) };
}
