import { randomBytes } from "node:crypto";

export function contentSecurityPolicy(path: string): string {
  if (path.startsWith("/api/")) return "default-src 'none'; frame-ancestors 'none'; sandbox";
  const forDevelopment = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${randomBytes(16).toString("base64")}' 'wasm-unsafe-eval'${forDevelopment}`,
    // Monaco writes style elements, and takes no nonce.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "worker-src 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}
