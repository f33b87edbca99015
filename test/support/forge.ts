// A stand-in for the comment routes of GitHub's and GitLab's REST APIs: paging, size limits and errors.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

const HOSTS = {
  github: {
    list: /^\/repos\/acme\/shop\/issues\/7\/comments$/,
    one: /^\/repos\/acme\/shop\/issues\/comments\/(\d+)$/,
    update: "PATCH",
    longest: 65_536,
    pageSize: 30,
    tokenOf: (headers: http.IncomingHttpHeaders) => headers.authorization?.replace("Bearer ", ""),
  },
  gitlab: {
    list: /^\/projects\/42\/merge_requests\/7\/notes$/,
    one: /^\/projects\/42\/merge_requests\/7\/notes\/(\d+)$/,
    update: "PUT",
    longest: 1_000_000,
    pageSize: 20,
    tokenOf: (headers: http.IncomingHttpHeaders) => headers["private-token"],
  },
};

export async function startForge(name: keyof typeof HOSTS) {
  const host = HOSTS[name];
  const comments = Array.from({ length: 130 }, (_, index) => ({ id: index + 1, body: `Comment ${index}` }));
  const faults = { limitedOnce: false };
  const server = http.createServer(async (request, response) => {
    const answer = (status: number, body: unknown, headers = {}) =>
      void response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
    const { pathname, searchParams } = new URL(request.url ?? "", "http://127.0.0.1");
    if (host.tokenOf(request.headers) !== "forge-token") return answer(403, { message: "Resource not accessible" });
    if (faults.limitedOnce)
      return (
        (faults.limitedOnce = false),
        answer(name === "github" ? 403 : 429, { message: "Rate limited" }, { "retry-after": "1" })
      );
    if (request.method === "GET" && host.list.test(pathname)) {
      const size = Math.min(100, Number(searchParams.get("per_page") ?? host.pageSize));
      const start = (Number(searchParams.get("page") ?? 1) - 1) * size;
      return answer(200, comments.slice(start, start + size));
    }
    const { body } = (await json(request)) as { body: string };
    if (body.length > host.longest) return answer(422, { message: "Body is too long" });
    if (request.method === "POST" && host.list.test(pathname))
      return answer(201, comments[comments.push({ id: comments.length + 1, body }) - 1]);
    const existing =
      request.method === host.update && comments.find(({ id }) => String(id) === host.one.exec(pathname)?.[1]);
    return existing ? answer(200, Object.assign(existing, { body })) : answer(404, { message: "Not Found" });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env: Record<string, string> =
    name === "github"
      ? {
          GITHUB_ACTIONS: "true",
          GITHUB_API_URL: url,
          GITHUB_SERVER_URL: "https://github.example",
          GITHUB_REPOSITORY: "acme/shop",
          GITHUB_REF: "refs/pull/7/merge",
          GITHUB_HEAD_REF: "feature",
          GITHUB_SHA: "f".repeat(40),
          GITHUB_RUN_ID: "9",
          GITHUB_TOKEN: "forge-token",
        }
      : {
          GITLAB_CI: "true",
          CI_API_V4_URL: url,
          CI_PROJECT_ID: "42",
          CI_MERGE_REQUEST_IID: "7",
          CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: "feature",
          CI_COMMIT_SHA: "f".repeat(40),
          CI_JOB_URL: "https://gitlab.example/jobs/9",
          GITLAB_TOKEN: "forge-token",
        };
  return { comments, faults, env, close: () => void server.close() };
}
