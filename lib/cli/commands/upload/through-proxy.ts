// A proxy answers with a page of its own, which says nothing of what to change.
import { InputError } from "../../../util/input-error";

const API_PATH = /\/api\/v1\/.*$/;
const JSON_TYPE = /^application\/(problem\+)?json/;
/** What writing to a connection gives once the other side has closed it. */
const HUNG_UP = ["EPIPE", "ECONNRESET", "UND_ERR_SOCKET"];
const MOST_HANG_UPS = 4;

const RAISE_THE_LIMIT = "Raise its limit on a request's body. In nginx that is client_max_body_size, 1 MB by default.";

function adviceOn({ status, headers }: Response, address: string, method: string): string | null {
  const location = headers.get("location");
  if (status >= 300 && status < 400 && location) {
    const elsewhere = URL.parse(location, address)?.href ?? location;
    return API_PATH.test(elsewhere)
      ? `redirects to ${elsewhere.replace(API_PATH, "")}. Give that address as --url.`
      : `redirects to ${elsewhere.split("?")[0]}. If a proxy asks for sign-in there, let /api/v1 and /cli.tgz pass without it.`;
  }
  // Chunkscope itself answers in JSON, and says what is wrong.
  if (JSON_TYPE.test(headers.get("content-type") ?? "")) return null;
  if (status === 413) return `is behind a proxy that refused the upload as too large (status 413). ${RAISE_THE_LIMIT}`;
  if (status === 411)
    return "is behind a proxy that refused a body of unknown length (status 411). Let it take chunked requests.";
  if (status === 405)
    return `refused a ${method} request (status 405), so a proxy answered in Chunkscope's place. Check that --url is the server's own address, with https if it has that, and that the proxy passes on every method under /api/v1. In nginx that takes a proxy_pass, with no limit_except.`;
  if (status === 404 || status === 200)
    return `answered with a page that is not Chunkscope's (status ${status}). Check that --url is the server's address with no path, and that any proxy passes on /api/v1.`;
  return null;
}

/** A `fetch` for one server's API, which turns a proxy's refusals into errors that say what to change. */
export function fetchThroughProxy(server: string): (address: string, init: RequestInit) => Promise<Response> {
  let hangUps = 0;
  return async (address, init) => {
    const isUpload = init.body instanceof ReadableStream;
    let response: Response;
    try {
      // Following a redirect turns a POST into a GET. Unless redirects are errors, fetch keeps a copy of a streamed body.
      response = await fetch(address, { ...init, redirect: isUpload ? "error" : "manual" });
    } catch (error) {
      const { cause } = error as { cause?: NodeJS.ErrnoException };
      if (cause?.name === "InputError") throw cause;
      // Each try begins with a small request, so the server was there a moment before each of these.
      if (isUpload && HUNG_UP.includes(cause?.code ?? "") && ++hangUps >= MOST_HANG_UPS)
        throw new InputError(
          `${server} answers small requests, but hung up on the upload ${hangUps} times. A proxy may find it too large. ${RAISE_THE_LIMIT}`,
        );
      throw error;
    }
    const advice = adviceOn(response, address, init.method ?? "GET");
    if (!advice) return response;
    await response.body?.cancel();
    throw new InputError(`${server} ${advice}`);
  };
}
