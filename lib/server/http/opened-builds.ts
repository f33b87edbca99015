import type { OpenedBuild } from "../../api/opened-build";
import type { SessionInfo } from "../../api/schemas";
import type { BuildFile } from "../../formats/build-file";
import { defaultTargetOf, type ReportLoader } from "../../report/targets";
import { messageOf } from "../../util/input-error";
import { percentDecode } from "../../util/paths";
import type { Interceptor } from "./web-server";

/** These are answered here, as Next's handlers for them need a database. */
const NOT_A_PAGE = /^\/(api|opened|share|join)\//;

export interface ServedBuild extends OpenedBuild {
  files: BuildFile[];
  reportOf: ReportLoader;
}

const SESSION: SessionInfo = {
  user: null,
  needsOwner: false,
  hasPasswords: false,
  singleSignOn: null,
  hasStorage: false,
};
const BUILD_ROUTE = /^\/(?:opened\/([\w-]+)|api\/v1\/builds\/([\w-]+)\/files(?:\/(.+))?)$/;

/** All that the pages need of a server to show builds. The ids are random, which keeps other users and sites out. */
export function serveOpenedBuilds(builds: ReadonlyMap<string, ServedBuild>): Interceptor {
  const contentAt = async (path: string, target: string | null): Promise<object | undefined> => {
    if (path === "/api/v1/session") return SESSION;
    const [, reportId, filesId, filePath] = BUILD_ROUTE.exec(path) ?? [];
    const build = builds.get(reportId ?? filesId);
    if (!build) return undefined;
    if (reportId) return { name: build.name, report: await build.reportOf(target ?? defaultTargetOf(build.report)) };
    if (!filePath)
      return { items: build.files.map((file) => ({ path: file.path, size: file.size })), nextCursor: null };
    return build.files.find((file) => file.path === percentDecode(filePath))?.read();
  };
  return (request, response) => {
    const [path = "", query] = request.url?.split("?") ?? [];
    if (!NOT_A_PAGE.test(path)) return false;
    const send = (status: number, content: object): void => {
      const isFile = content instanceof Uint8Array;
      response.writeHead(status, {
        "content-type": isFile ? "application/octet-stream" : "application/json",
        "cache-control": "no-store",
      });
      response.end(isFile ? content : JSON.stringify(content));
    };
    contentAt(path, new URLSearchParams(query).get("target")).then(
      (content) =>
        send(content ? 200 : 404, content ?? { detail: "`chunkscope open` shows only the builds that it was given." }),
      (error: unknown) => send(500, { detail: messageOf(error) }),
    );
    return true;
  };
}
