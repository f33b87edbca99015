import { unique } from "../../util/collections";
import { compareText } from "../../util/paths";
import { listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";

const PACKAGE_NAME = /^(@[\w.-]+\/)?[\w][\w.-]*(?=\/|$)/;
// What Node.js has built in may be imported without `node:`.
const BUILT_IN = new Set(
  `assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events fs
  http http2 https inspector module net os path perf_hooks process punycode querystring readline repl stream string_decoder
  timers tls tty url util v8 vm wasi worker_threads zlib`.split(/\s+/),
);

/** A server's size can be far below what is deployed, and whoever holds it to a limit must know. */
export const externalPackages = defineFinder(["external-packages"], ({ externals }) => {
  const names = unique(externals.flatMap((specifier) => PACKAGE_NAME.exec(specifier)?.[0] ?? []))
    .filter((name) => !BUILT_IN.has(name))
    .sort(compareText);
  if (!names.length) return [];
  const message = `The server loads ${plural(names.length, "package")} from node_modules as it runs (${listOf(names, 5)}). They are not bundled, so no size here includes them. Before you hold these sizes to a host's limit, bundle those packages or add their size.`;
  return [{ code: "external-packages", severity: "info", message }];
});
