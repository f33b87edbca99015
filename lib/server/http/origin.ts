import type { Config } from "../config";

/** The address that links are made with: the configured one, or else the one that this request was sent to. */
export function originOf(request: Request, config: Config): string {
  const scheme = request.headers.get("x-forwarded-proto") === "https" ? "https" : "http";
  return (
    config.publicUrl ?? URL.parse(`${scheme}://${request.headers.get("host")}`)?.origin ?? new URL(request.url).origin
  );
}
